import { PAPERS } from './papers.js'

/** A row with a seal cannot be read by the nodes, and so is hidden from everyone. The LIMIT has `rights` computed once. */
const VISIBLE = `
  WITH rights AS (SELECT id AS team_id, access($1, id) AS level FROM team WHERE tenant = $2 LIMIT 99),
  teams AS (SELECT team.* FROM team JOIN rights ON team_id = id WHERE level > 0),
  accounts AS (
    SELECT id, team_id, name, balance, grade, vault, rev, CASE level WHEN 2 THEN secret END AS secret
    FROM account JOIN rights USING (team_id) WHERE level > 0),
  postings AS (SELECT * FROM posting WHERE seal IS NULL AND account_id IN (SELECT id FROM accounts)),
  invoices AS (
    SELECT invoice.* FROM invoice JOIN rights USING (team_id)
    WHERE seal IS NULL AND (level = 2 OR NOT draft AND team_id IN (SELECT team_id FROM membership WHERE person = $1))),
  memos AS (SELECT memo.* FROM memo JOIN rights USING (team_id) WHERE seal IS NULL AND (level = 2 OR level = 1 AND NOT draft)),
  receipts AS (SELECT receipt.* FROM receipt JOIN rights USING (team_id) WHERE seal IS NULL AND level = 2)`

const LEDGER = { Team: 'teams', Account: 'accounts', Posting: 'postings' }
export const MODELS = { ...LEDGER, ...PAPERS }

/** For each association: its model, and whether it leads from one record to another. */
const ASSOCIATIONS = {
  team: ['Team', (account, team) => account.team_id === team.id],
  accounts: ['Account', (team, account) => account.team_id === team.id],
  account: ['Account', (posting, account) => posting.account_id === account.id],
  postings: ['Posting', (account, posting) => posting.account_id === account.id],
}

/**
 * What a viewer may see now, by SQL alone: `records` by model and id, and the answer to each of `queries`. Of the
 * thousands of papers, `records` has only those in a window.
 */
export async function freshRead(cluster, { person, tenant }, queries) {
  const select = (sql) => cluster.sql(`${VISIBLE} ${sql}`, [person ?? null, tenant])
  const records = Object.fromEntries(Object.keys(MODELS).map((model) => [model, new Map()]))
  async function read(model, condition = 'true') {
    for (const row of await select(`SELECT * FROM ${MODELS[model]} WHERE ${condition}`)) {
      delete row.seal
      delete row.tenant
      if (row.secret === null) delete row.secret
      records[model].set(row.id, row)
    }
  }
  for (const model of Object.keys(LEDGER)) await read(model)
  const answers = []
  for (const { model, sql, options } of queries) {
    const matches = (await select(sql)).map((row) => row.id)
    const { offset = 0, limit = matches.length, include = [] } = options
    const ids = matches.slice(offset, offset + limit)
    if (model in PAPERS && ids.length) await read(model, `id IN (${ids})`)
    const members = ids.map((id) => records[model].get(id))
    const included = include.flatMap((path) => reached(records, members, path.split('.')))
    const held = [...ids.map((id) => [model, id]), ...included]
    answers.push({ ids, ...countOf(options, matches.length, ids.length), held })
  }
  return { records, answers }
}

/** Without a count, the client knows only what its window proves. With a cap, it learns no more than the cap. */
function countOf({ count: cap = Number.POSITIVE_INFINITY, offset = 0 }, matches, shown) {
  if (cap === false) return { count: shown > 0 ? offset + shown : 0, countIsExact: false }
  return { count: Math.min(matches, cap), countIsExact: matches <= cap }
}

function reached(records, sources, [step, ...rest]) {
  if (!step) return []
  const [model, leads] = ASSOCIATIONS[step]
  const targets = [...records[model].values()].filter((target) => sources.some((source) => leads(source, target)))
  return [...targets.map(({ id }) => [model, id]), ...reached(records, targets, rest)]
}
