import { setTimeout as pause } from 'node:timers/promises'
import { times, weighted } from '../support/random.js'
import { NAMES, newId, PEOPLE, TENANTS } from './ledger.js'
import { writeMembershipInSql } from './memberships.js'
import { paperOrder, writePaperInSql } from './papers.js'

/** Changes of rights are few, or clients would always be reloading and never follow the stream. */
const KINDS = weighted({
  transfer: 300,
  transferInBulk: 40,
  open: 70,
  close: 66,
  move: 8,
  describe: 100,
  post: 100,
  repost: 60,
  paper: 250,
  describeTeam: 4,
  grant: 6,
  reassign: 8,
  setAuditor: 2,
  signOut: 1,
})
/** What another program writes. Only the shipped trigger reports it. */
const SQL_KINDS = weighted({ transfer: 150, paper: 50, grant: 1, reassign: 2 })
const WRITING_TENANTS = weighted({ east: 3, west: 1 })
const TRANSACTIONS_PER_TURN = 15

/** Moves an amount between two accounts of a team, and says whether both were still there. */
async function transferInSql(sql, { team, vault, picks, amount }) {
  await sql('SELECT share_team($1)', [team])
  const all = await sql('SELECT id FROM account WHERE team_id = $1 AND vault = $2 ORDER BY id', [team, vault])
  if (all.length < 2) return false
  const first = picks[0] % all.length
  const pair = [first, (first + 1 + (picks[1] % (all.length - 1))) % all.length].map((index) => all[index].id)
  if ((await sql('SELECT id FROM account WHERE id IN ($1, $2) ORDER BY id FOR UPDATE', pair)).length < 2) return false
  await sql('UPDATE account SET balance = balance - $1 WHERE id = $2', [amount, pair[0]])
  await sql('UPDATE account SET balance = balance + $1 WHERE id = $2', [amount, pair[1]])
  return true
}

/** Writes at random, through either node or straight into the database, and counts the outcomes in `tally`. */
export class Writer {
  #cluster
  #random
  #tally
  #checker

  constructor(cluster, random, tally, checker) {
    this.#cluster = cluster
    this.#random = random
    this.#tally = tally
    this.#checker = checker
  }

  async writeWhile(wanted) {
    while (wanted()) {
      const writing = this.#random.percent(35) ? this.#writeInSql() : this.#sendOrders()
      const outcomes = await writing.catch((error) => {
        if (error.name === 'TimeoutError') this.#checker.report('stall', 'a writer', 'a node does not answer')
        return [`failed: ${error}`]
      })
      for (const outcome of outcomes) this.#tally[outcome.split(':')[0]]++
      const failure = outcomes.find((outcome) => outcome.startsWith('failed'))
      if (failure) {
        this.#tally.lastFailure = failure
        await pause(200)
      }
    }
  }

  #sendOrders() {
    const tenant = this.#random.pick(WRITING_TENANTS)
    const orders = times(TRANSACTIONS_PER_TURN, () => this.#order(KINDS, TENANTS[tenant]))
    return this.#cluster.send(this.#random.pick([...this.#cluster.up]), orders, tenant)
  }

  #order(kinds, teams) {
    const random = this.#random
    const kind = random.pick(kinds)
    const rollback = random.percent(8)
    if (kind === 'paper') return { ...paperOrder(random, teams), rollback }
    const [team, person] = [random.pick(teams), random.pick(PEOPLE)]
    const picks = { transfer: random.between(2, 5), describe: 1, repost: random.between(1, 2) }[kind] ?? 2
    return {
      kind,
      id: newId(),
      team,
      target: kind === 'reassign' && random.percent(30) ? team : random.pick(teams),
      vault: kind.startsWith('transfer') && random.percent(25),
      picks: times(picks, () => random.between(0, 999)),
      amount: random.between(1, 60),
      name: random.pick(NAMES),
      grade: random.pick([null, 1, 2, 3]),
      listed: random.percent(30),
      person,
      heir: random.percent(50) ? person : random.pick(PEOPLE),
      access: random.pick(['NONE', 'NONE', 'NONE', 'PLAIN', 'SECRETS']),
      auditor: random.percent(20),
      rollback,
    }
  }

  async #writeInSql() {
    const outcomes = []
    while (outcomes.length < TRANSACTIONS_PER_TURN) {
      const order = this.#order(SQL_KINDS, TENANTS[this.#random.pick(WRITING_TENANTS)])
      const [ending, outcome] = order.rollback ? ['ROLLBACK', 'rolledBack'] : ['COMMIT', 'committed']
      const write = order.kind === 'transfer' ? transferInSql : order.model ? writePaperInSql : writeMembershipInSql
      const wrote = await this.#cluster.transaction((sql) => write(sql, order), ending)
      outcomes.push(wrote ? outcome : 'idle')
    }
    return outcomes
  }
}
