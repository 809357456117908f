const VISIBLE = `
  WITH rights AS MATERIALIZED (SELECT id AS team_id, access($1, id) AS level FROM team),
  teams AS (SELECT team.* FROM team JOIN rights ON team_id = id WHERE level > 0),
  accounts AS (
    SELECT id, team_id, name, balance, grade, vault, rev, CASE level WHEN 2 THEN secret END AS secret
    FROM account JOIN rights USING (team_id) WHERE level > 0),
  postings AS (SELECT * FROM posting WHERE account_id IN (SELECT id FROM accounts))`

export const MODELS = { Team: 'teams', Account: 'accounts', Posting: 'postings' }

/** For each association: its model, and whether it leads from one record to another. */
const ASSOCIATIONS = {
  team: ['Team', (account, team) => account.team_id === team.id],
  accounts: ['Account', (team, account) => account.team_id === team.id],
  account: ['Account', (posting, account) => posting.account_id === account.id],
  postings: ['Posting', (account, posting) => posting.account_id === account.id],
}

/** What a viewer may see now, by SQL alone: `records` by model and id, and the answer to each of `queries`. */
export async function freshRead(cluster, person, queries) {
  const select = (sql) => cluster.sql(`${VISIBLE} ${sql}`, [person ?? null])
  const records = {}
  for (const [model, table] of Object.entries(MODELS)) {
    const rows = await select(`SELECT * FROM ${table}`)
    for (const row of rows) if (row.secret === null) delete row.secret
    records[model] = new Map(rows.map((row) => [row.id, row]))
  }
  const answers = []
  for (const { model, sql, options } of queries) {
    const matches = (await select(sql)).map((row) => row.id)
    const { offset = 0, limit = matches.length, include = [] } = options
    const ids = matches.slice(offset, offset + limit)
    const members = ids.map((id) => records[model].get(id))
    const included = include.flatMap((path) => reached(records, members, path.split('.')))
    answers.push({ ids, count: matches.length, held: [...ids.map((id) => [model, id]), ...included] })
  }
  return { records, answers }
}

function reached(records, sources, [step, ...rest]) {
  if (!step) return []
  const [model, leads] = ASSOCIATIONS[step]
  const targets = [...records[model].values()].filter((target) => sources.some((source) => leads(source, target)))
  return [...targets.map(({ id }) => [model, id]), ...reached(records, targets, rest)]
}
