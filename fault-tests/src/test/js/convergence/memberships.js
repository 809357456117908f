import { newId } from './ledger.js'

const OF_MEMBER = 'WHERE team_id = $1 AND person = $2'

/** Does what `RightsWrites` does with a `grant` or a `reassign`, but as another program would. Says whether it wrote. */
export async function writeMembershipInSql(sql, order) {
  const { kind, team, target = team } = order
  for (const each of [team, target].sort((a, b) => a - b)) await sql('SELECT own_team($1)', [each])
  const { written } = await (kind === 'grant' ? grant : reassign)(sql, order)
  return written > 0
}

const isMember = async (sql, team, person) =>
  (await sql(`SELECT id FROM membership ${OF_MEMBER}`, [team, person])).length > 0

async function grant(sql, { team, person, access }) {
  if (access === 'NONE') return sql(`DELETE FROM membership ${OF_MEMBER}`, [team, person])
  const values = [team, person, access === 'SECRETS']
  // An upsert would run the history's trigger for an insert that does not happen.
  return (await isMember(sql, team, person))
    ? sql(`UPDATE membership SET trusted = $3 ${OF_MEMBER} AND trusted <> $3`, values)
    : sql('INSERT INTO membership (team_id, person, trusted, id) VALUES ($1, $2, $3, $4)', [...values, newId()])
}

async function reassign(sql, { team, person, target, heir }) {
  if (await isMember(sql, target, heir)) return { written: 0 }
  return sql(`UPDATE membership SET team_id = $3, person = $4 ${OF_MEMBER}`, [team, person, target, heir])
}
