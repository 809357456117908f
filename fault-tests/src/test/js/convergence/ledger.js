import { times } from '../support/random.js'

export const TEAMS = times(8, (index) => index + 1)
/** Each tenant's teams. The same people are in both, and the first is the tenant of a request that names none. */
export const TENANTS = { east: TEAMS, west: [21, 22, 23] }
export const ALL_TEAMS = Object.values(TENANTS).flat()
export const PEOPLE = times(20, (index) => `person${index}`)
export const NAMES = ['ash', 'Ash', 'birch', 'Éloi', 'elm', 'oak', 'o%k', "O'Hara", 'zinc', '樺']

/** What a team's vaults add up to, and its other accounts. */
export const VAULT_SUM = 3000
export const WORKING_SUM = 1000
export const vaultsOf = (team) => times(3, (index) => 10 * team + index)

/** Ids below this are those of the first accounts and papers. */
const FIRST_NEW_ID = 10_000

let lastId = FIRST_NEW_ID
export const newId = () => ++lastId

export async function fillLedger(cluster, random) {
  await cluster.transaction(async (sql) => {
    const account = 'INSERT INTO account (id, team_id, name, balance, vault) VALUES ($1, $2, $3, $4, $5)'
    for (const team of ALL_TEAMS) {
      const tenant = TEAMS.includes(team) ? 'east' : 'west'
      const values = [team, random.pick(NAMES), team <= 2 || team === TENANTS.west[0], tenant]
      await sql('INSERT INTO team (id, name, listed, tenant) VALUES ($1, $2, $3, $4)', values)
      for (const id of vaultsOf(team)) await sql(account, [id, team, 'vault', VAULT_SUM / 3, true])
      for (const id of times(10, (index) => 100 * team + index)) {
        await sql(account, [id, team, random.pick(NAMES), WORKING_SUM / 10, false])
      }
      for (const person of PEOPLE.filter(() => random.percent(30))) {
        const values = [newId(), team, person, random.percent(50)]
        await sql('INSERT INTO membership (id, team_id, person, trusted) VALUES ($1, $2, $3, $4)', values)
      }
    }
  })
}
