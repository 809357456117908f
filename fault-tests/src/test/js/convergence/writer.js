import { setTimeout as pause } from 'node:timers/promises'
import { times, weighted } from '../support/random.js'
import { FIRST_NEW_ID, NAMES, PEOPLE, TEAMS } from './ledger.js'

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
  describeTeam: 4,
  grant: 6,
  setAuditor: 2,
  signOut: 1,
})
const TRANSACTIONS_PER_TURN = 15

let lastId = FIRST_NEW_ID
export const newId = () => ++lastId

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
      const writing = this.#random.percent(35) ? this.#transferInSql() : this.#sendOrders()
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
    const orders = times(TRANSACTIONS_PER_TURN, () => this.#order())
    return this.#cluster.send(this.#random.pick([...this.#cluster.up]), orders)
  }

  #order() {
    const random = this.#random
    const kind = random.pick(KINDS)
    const picks = { transfer: random.between(2, 5), describe: 1, repost: random.between(1, 2) }[kind] ?? 2
    return {
      kind,
      id: newId(),
      team: random.pick(TEAMS),
      target: random.pick(TEAMS),
      vault: kind.startsWith('transfer') && random.percent(25),
      picks: times(picks, () => random.between(0, 999)),
      amount: random.between(1, 60),
      name: random.pick(NAMES),
      grade: random.pick([null, 1, 2, 3]),
      listed: random.percent(30),
      person: random.pick(PEOPLE),
      access: random.pick(['NONE', 'NONE', 'NONE', 'PLAIN', 'SECRETS']),
      auditor: random.percent(20),
      rollback: random.percent(8),
    }
  }

  async #transferInSql() {
    const random = this.#random
    const outcomes = []
    while (outcomes.length < TRANSACTIONS_PER_TURN) {
      const values = [random.pick(TEAMS), random.percent(25), random.between(0, 999), random.between(1, 60)]
      const [ending, outcome] = random.percent(8) ? ['ROLLBACK', 'rolledBack'] : ['COMMIT', 'committed']
      const work = (sql) => sql('SELECT transfer($1, $2, $3, $4) AS wrote', values)
      const [{ wrote }] = await this.#cluster.transaction(work, ending)
      outcomes.push(wrote ? outcome : 'idle')
    }
    return outcomes
  }
}
