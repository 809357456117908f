// Rows that the nodes cannot read: `SealConverter` throws on any that has a seal.
import { PAPERS } from './papers.js'

/** Each sort's first rows are in windows. Accounts stay readable, since their sums must hold at every moment. */
const TARGETS = [
  ...Object.keys(PAPERS).flatMap((table) =>
    ['score DESC', 'title IS NULL, title', 'id DESC'].map((sort) => [table, sort]),
  ),
  ['Posting', 'rev DESC'],
  ['Posting', 'amount DESC'],
]

/** Holds every team's lock, as writers hold their own team's, so that the history is in order with changes of rights. */
const write = (cluster, work) =>
  cluster.transaction(async (sql) => {
    await sql('SELECT share_team(id) FROM (SELECT id FROM team ORDER BY id LIMIT 99) teams')
    return work(sql)
  })

/** Seals a few rows of each of `count` targets, with a name by which `mend` finds them. Gives them as `Model#id`. */
export async function seal(cluster, random, name, tenant, count = TARGETS.length) {
  const sealed = []
  for (const [table, sort] of random.shuffled(TARGETS).slice(0, count)) {
    const first = `SELECT id FROM ${table} WHERE seal IS NULL AND tenant = $1 ORDER BY ${sort} LIMIT ${random.between(1, 4)}`
    const rows = await write(cluster, async (sql) => {
      const found = await sql(first, [tenant])
      for (const { id } of found) await sql(`UPDATE ${table} SET seal = $1 WHERE id = $2`, [name, id])
      return found
    })
    sealed.push(...rows.map(({ id }) => `${table}#${id}`))
  }
  return sealed
}

export async function mend(cluster, name) {
  for (const table of new Set(TARGETS.map(([table]) => table))) {
    await write(cluster, (sql) => sql(`UPDATE ${table} SET seal = NULL WHERE seal = $1`, [name]))
  }
}
