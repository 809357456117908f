import { appendFileSync, writeFileSync } from 'node:fs'
import { times } from '../support/random.js'
import { eventually, PATIENCE, until } from '../support/waiting.js'
import { Checker } from './checker.js'
import { faults, planFaults } from './faults.js'
import { PEOPLE, TENANTS } from './ledger.js'
import { Page } from './page.js'
import { paperQueries } from './paper-queries.js'
import { PAPERS } from './papers.js'
import { queries } from './queries.js'
import { settle } from './settle.js'
import { Writer } from './writer.js'

const [WRITERS, LEDGER_PAGES, PAPER_PAGES] = [8, 50, 16]
/** Faults and violations with their times, to be read beside the nodes' logs. */
const TIMELINE = new URL('../../../../target/convergence.log', import.meta.url)
const COMMITS_PER_BROWSE = 40

/** Many people thus have a page in each tenant. */
const tenantOf = (index) => (index % 7 < 5 ? 'east' : 'west')

/**
 * Writers, pages and faults. It has several legs, and stops the writers after each to compare the pages with the
 * database, because a later write or reload could mend what a fault broke.
 */
export class Run {
  checker = new Checker((violation) => this.#log(violation))
  tally = { committed: 0, rolledBack: 0, idle: 0, failed: 0 }
  faults = {}
  #cluster
  #random
  #writers
  #databaseTurn = Promise.resolve()

  constructor(cluster, random) {
    writeFileSync(TIMELINE, '')
    this.#cluster = cluster
    this.#random = random
    this.#writers = times(
      WRITERS,
      (index) => new Writer(cluster, random.fork(`writer ${index}`), this.tally, this.checker),
    )
    this.pages = [
      ...times(LEDGER_PAGES, (index) => this.#openLedgerPage(index)),
      ...times(PAPER_PAGES, (index) => this.#openPaperPage(index)),
    ]
  }

  async play({ transactions, faults, legs }, progress) {
    const plan = planFaults(this.#random.fork('plan'), faults)
    for (let leg = 1; leg <= legs && !this.checker.counts.violations; leg++) {
      const due = plan.splice(0, Math.ceil(plan.length / (legs - leg + 1)))
      // A leg overshoots while it waits for its faults to end. The next still needs writes of its own.
      const goal = Math.max((transactions * leg) / legs, this.tally.committed + transactions / legs / 2)
      await this.#write(goal, due, this.#random.fork(`leg ${leg}`))
      this.#log('the writers have stopped')
      await eventually(() => this.#cluster.sql('SELECT 1'))
      await settle(this.#cluster, this.pages, this.checker)
      progress(leg)
    }
  }

  close() {
    for (const page of this.pages) page.browser.close()
  }

  #newPage(name, person, tenant, catalog) {
    const random = this.#random.fork(name)
    const balancer = random.fork('balancer')
    const chooseNode = () => balancer.pick([...this.#cluster.up])
    return { random, page: new Page({ name, person, tenant, chooseNode, random, checker: this.checker, catalog }) }
  }

  /**
   * Most hold one model only. A client that also held teams would load again at every change of a membership, since their
   * policy depends on the whole table, and that would cover up a change that was traced to the wrong viewers.
   */
  #openPaperPage(index) {
    const models = Object.keys(PAPERS)
    const catalog = paperQueries(index < 12 ? [models[index % models.length]] : models)
    const { page } = this.#newPage(
      `paper page ${index}`,
      index < 15 ? PEOPLE[index] : undefined,
      tenantOf(index),
      catalog,
    )
    const names = Object.keys(catalog)
    for (const step of [0, 2, 4]) page.openQuery(names[(index + step) % names.length])
    return page
  }

  #openLedgerPage(index) {
    const person = index < 46 ? PEOPLE[index % PEOPLE.length] : undefined
    const { random, page } = this.#newPage(`page ${index}`, person, tenantOf(index))
    const teams = (count) => random.shuffled(TENANTS[page.tenant]).slice(0, count)
    if (index % 3 === 0) page.autoload(teams(random.pick([2, 4, 8])))
    if (index % 3 === 1) for (const team of teams(4)) page.followVaults(team)
    if (index % 5 > 0 || index % 3 === 2) {
      const names = Object.keys(queries)
      for (const name of [names[index % names.length], undefined, undefined]) page.openQuery(name)
    }
    return page
  }

  /** Writes until `goal` transactions have committed, with the faults spread over them, and until those are over. */
  async #write(goal, due, random) {
    const start = this.tally.committed
    let writing = true
    // Past the goal one writer is enough, and leaves the processor to a node that is starting.
    const wanted = (index) => writing && (index === 0 || this.tally.committed < goal)
    const writers = this.#writers.map((writer, index) => writer.writeWhile(() => wanted(index)))
    const browsing = this.#browse(random.fork('browsing'), () => writing)
    try {
      const running = []
      for (const [index, name] of due.entries()) {
        await this.#commits(start + ((goal - start) * (index + 0.5)) / (due.length + 1))
        if (this.checker.counts.violations) break
        running.push(this.#inject(name, random.fork(index)))
      }
      await Promise.all([...running, this.#commits(goal)])
    } finally {
      writing = false
      await Promise.all([...writers, browsing])
    }
  }

  async #commits(count) {
    while (this.tally.committed < count && !this.checker.counts.violations) {
      const { committed } = this.tally
      await until(() => this.tally.committed > committed).catch(() => {
        throw new Error(`Nothing committed for ${PATIENCE} ms. The last write ${this.tally.lastFailure}`)
      })
    }
  }

  async #browse(random, wanted) {
    for (let next = this.tally.committed; wanted(); next += COMMITS_PER_BROWSE) {
      await until(() => this.tally.committed >= next || !wanted()).catch(() => {})
      random.pick(this.pages.slice(0, LEDGER_PAGES)).browse()
      random.pick(this.pages.slice(LEDGER_PAGES)).browse()
      for (const page of this.pages) page.signInAgain()
    }
  }

  async #inject(name, random) {
    const database = (work) => {
      this.#databaseTurn = this.#databaseTurn.then(() => work(this.#cluster.database))
      return this.#databaseTurn
    }
    this.#log(name)
    await faults[name]({ cluster: this.#cluster, pages: this.pages, random, database })
    this.#log(`${name} is over`)
    this.faults[name] = (this.faults[name] ?? 0) + 1
  }

  #log(event) {
    appendFileSync(TIMELINE, `${new Date().toISOString()} after ${this.tally.committed} commits: ${event}\n`)
  }
}
