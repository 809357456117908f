// Invoices, memos and receipts: tables that are far larger than any window, each with another kind of policy.
import { times, weighted } from '../support/random.js'
import { ALL_TEAMS, NAMES, newId, TEAMS } from './ledger.js'

/** For each model, the name under which the fresh read has the viewer's rows. */
export const PAPERS = { Invoice: 'invoices', Memo: 'memos', Receipt: 'receipts' }

const COLUMNS = '(id, team_id, title, priority, score, draft)'

const PER_TEAM = 250
/** A viewer sees either none of a model's rows or a whole team's, which stay well above this number. */
export const FEWEST_VISIBLE = 50

const KINDS = weighted({ revisePaper: 5, filePaper: 2, shredPaper: 2, handOverPaper: 1 })
const SORTS = ['score desc', 'title asc', 'priority asc', 'id desc']

/** Scores and titles tie often. Few papers have a priority, so that windows by it reach into the NULLs. */
const paperValues = (random, prioritised) => ({
  title: random.percent(10) ? null : `${random.pick(NAMES)} ${random.between(1, 9)}`,
  priority: random.percent(prioritised) ? random.between(1, 3) : null,
  score: random.between(1, 200),
  draft: random.percent(30),
})

export async function fillPapers(cluster, random) {
  for (const model of Object.keys(PAPERS)) {
    const teams = random.shuffled(ALL_TEAMS.flatMap((team) => times(PER_TEAM, () => team)))
    const rows = teams.map((team, index) => [index + 1, team, ...Object.values(paperValues(random, 2))])
    const places = rows.map((row, index) => `(${row.map((_, column) => `$${index * row.length + column + 1}`)})`)
    await cluster.sql(`INSERT INTO ${model} ${COLUMNS} VALUES ${places}`, rows.flat())
  }
}

/** Most orders pick a paper near the top of a sort, and many put one there. A paper picked blindly is in no window. */
export const paperOrder = (random, teams = TEAMS) => ({
  kind: random.pick(KINDS),
  model: random.pick(Object.keys(PAPERS)),
  id: newId(),
  team: random.pick(teams),
  target: random.pick(teams),
  sort: random.pick(SORTS),
  rank: random.between(0, random.percent(70) ? 5 : PER_TEAM / 2),
  values: { ...paperValues(random, 15), ...(random.percent(30) && { score: random.between(195, 205) }) },
})

/** Does what `PaperWrites` does with the order, but as another program would. Says whether it wrote. */
export async function writePaperInSql(sql, { kind, model, id, team, target, sort, rank, values }) {
  for (const each of [team, target].sort((a, b) => a - b)) await sql('SELECT share_team($1)', [each])
  const picked = `team_id = ${team}
    AND id = (SELECT id FROM ${model} WHERE team_id = ${team} ORDER BY ${sort} LIMIT 1 OFFSET ${rank})`
  const given = [values.title, values.priority, values.score, values.draft]
  const [statement, parameters] = {
    filePaper: [`INSERT INTO ${model} ${COLUMNS} VALUES (${id}, ${team}, $1, $2, $3, $4)`, given],
    revisePaper: [`UPDATE ${model} SET title = $1, priority = $2, score = $3, draft = $4 WHERE ${picked}`, given],
    handOverPaper: [`UPDATE ${model} SET team_id = ${target} WHERE ${picked}`],
    shredPaper: [`DELETE FROM ${model} WHERE ${picked}`],
  }[kind]
  return (await sql(statement, parameters)).written > 0
}
