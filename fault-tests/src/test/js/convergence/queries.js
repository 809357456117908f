import { ALL_TEAMS, VAULT_SUM, WORKING_SUM } from './ledger.js'

const descending = (name) => (record) => -(record[name] ?? Number.NEGATIVE_INFINITY)

/**
 * Each makes a query for the client, and says the same in SQL over the viewer's `teams`, `accounts` and `postings`.
 * `holds`, `rank` and `sum` are what must be true of its records at every moment.
 */
export const queries = {
  wholeTeam(random, team = random.pick(ALL_TEAMS)) {
    return {
      model: 'Account',
      options: { where: { team_id_eq: team }, sort: 'balance desc' },
      sql: `SELECT id FROM accounts WHERE team_id = ${team} ORDER BY balance DESC, id`,
      holds: (account) => account.team_id === team,
      rank: descending('balance'),
      sum: VAULT_SUM + WORKING_SUM,
    }
  },

  richest: (random) => ({
    model: 'Account',
    options: {
      where: { vault_eq: false },
      sort: 'balance desc',
      limit: random.pick([1, 5, 10]),
      offset: random.pick([0, 0, 3]),
      include: random.pick([[], ['postings'], ['team']]),
    },
    sql: 'SELECT id FROM accounts WHERE NOT vault ORDER BY balance DESC, id',
    holds: (account) => !account.vault,
    rank: descending('balance'),
  }),

  byGradeWithNulls: () => ({
    model: 'Account',
    options: { where: { m: 'or', balance_gt: 150, grade_null: true }, sort: 'grade desc', limit: 15 },
    sql: 'SELECT id FROM accounts WHERE balance > 150 OR grade IS NULL ORDER BY grade IS NULL, grade DESC, id',
    holds: (account) => account.balance > 150 || account.grade === null,
    rank: descending('grade'),
  }),

  byCollatedName: (random) => ({
    model: 'Account',
    options: { where: { grade_not_eq: 2 }, sort: ['name asc', 'balance desc'], limit: 8, offset: random.pick([0, 8]) },
    sql: 'SELECT id FROM accounts WHERE grade <> 2 ORDER BY name, balance DESC, id',
    holds: (account) => account.grade === 1 || account.grade === 3,
  }),

  overdrawnCount: () => ({
    model: 'Account',
    options: { scope: 'overdrawn', limit: 0 },
    sql: 'SELECT id FROM accounts WHERE balance < 0',
  }),

  /** Records that hide the attribute must not match. */
  withSecrets: () => ({
    model: 'Account',
    options: { where: { secret_start: 'secret-', grade_in: [1, 2] }, sort: 'rev desc', limit: 6 },
    sql: "SELECT id FROM accounts WHERE secret LIKE 'secret-%' AND grade IN (1, 2) ORDER BY rev DESC",
    holds: (account) => 'secret' in account,
    rank: descending('rev'),
  }),

  throughTeam: () => ({
    model: 'Account',
    options: { where: { team_name_i_cont: 'H', vault_eq: true }, include: ['team'] },
    sql: "SELECT a.id FROM accounts a JOIN teams t ON t.id = team_id WHERE lower(t.name) LIKE '%h%' AND vault ORDER BY id",
    holds: (account) => account.vault,
  }),

  throughPostings: () => ({
    model: 'Account',
    options: { where: { postings_amount_gt: 45 }, sort: 'balance asc', limit: 5 },
    sql: 'SELECT id FROM accounts WHERE id IN (SELECT account_id FROM postings WHERE amount > 45) ORDER BY balance, id',
    rank: (account) => account.balance,
  }),

  newestPostings: () => ({
    model: 'Posting',
    options: { where: { account_balance_gteq: 0 }, sort: 'rev desc', limit: 5, include: ['account.team'] },
    sql: 'SELECT p.id FROM postings p JOIN accounts a ON a.id = account_id WHERE balance >= 0 ORDER BY p.rev DESC',
    rank: descending('rev'),
  }),

  teamsInFull: (random) => ({
    model: 'Team',
    options: { sort: 'name desc', limit: 2, include: [random.pick(['accounts', 'accounts.postings'])] },
    sql: 'SELECT id FROM teams ORDER BY name DESC, id',
  }),
}
