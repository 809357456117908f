import { newId } from './ledger.js'

/** Does what `RightsWrites` does with a `grant` or a `reassign`, but as another program would. Says whether it wrote. */
export async function writeMembershipInSql(sql, order) {
  const { kind, team, target = team } = order
  for (const each of [team, target].sort((a, b) => a - b)) await sql('SELECT pg_advisory_xact_lock($1)', [each])
  const [statement, parameters] = kind === 'grant' ? grant(order) : reassign(order)
  return (await sql(statement, parameters)).length > 0
}

function grant({ team, person, access }) {
  const remove = 'DELETE FROM membership WHERE team_id = $1 AND person = $2 RETURNING id'
  if (access === 'NONE') return [remove, [team, person]]
  const values = [newId(), team, person, access === 'SECRETS']
  // An upsert would run the history's trigger for an insert that does not happen.
  const statement = `
    WITH changed AS (UPDATE membership SET trusted = $4 WHERE team_id = $2 AND person = $3 AND trusted <> $4 RETURNING id),
    added AS (
      INSERT INTO membership SELECT $1, $2, $3, $4
      WHERE NOT EXISTS (SELECT FROM membership WHERE team_id = $2 AND person = $3) RETURNING id)
    SELECT id FROM changed UNION ALL SELECT id FROM added`
  return [statement, values]
}

function reassign({ team, person, target, heir }) {
  const statement = `
    UPDATE membership SET team_id = $3, person = $4 WHERE team_id = $1 AND person = $2
    AND NOT EXISTS (SELECT FROM membership WHERE team_id = $3 AND person = $4) RETURNING id`
  return [statement, [team, person, target, heir]]
}
