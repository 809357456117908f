import assert from 'node:assert/strict'
import { Browser } from '../support/browser.js'
import { Cluster } from '../support/cluster.js'
import { times } from '../support/random.js'
import { answered, eventually } from '../support/waiting.js'

const OPENED_AT_ONCE = 200

/** One node with public items. Each test takes shelves of its own. */
export class Shop {
  cluster = new Cluster()
  #browsers = []
  #nextId = 1
  #nextShelf = 1
  #outOfMemory = 0

  get node() {
    return this.cluster.nodes[0]
  }

  /** Fills new shelves evenly, unknown to the log. Ids run from `id`, and shelves from `first` to `last`. */
  async fill(items, { shelves = 1, stock = 0, bodySize = 0 } = {}) {
    const [id, first] = [this.#nextId, this.#nextShelf]
    this.#nextId += items
    this.#nextShelf += shelves
    await this.cluster.transaction(async (sql) => {
      await sql("SET LOCAL application_name = 'unwatched'")
      const rows = "SELECT $1 + n, $2 + n % $3, $4, repeat('x', $5) FROM generate_series(0, $6 - 1) n"
      await sql(`INSERT INTO item ${rows}`, [id, first, shelves, stock, bodySize, items])
      await sql('ANALYZE item')
    })
    return { id, first, last: first + shelves - 1 }
  }

  browser(options) {
    const browser = new Browser(() => this.node, options)
    this.#browsers.push(browser)
    return browser
  }

  /** A browser with the shelf's items loaded. */
  async watch(shelf, options) {
    const browser = this.browser(options)
    browser.list = browser.model('Item').query({ where: { shelf_eq: shelf } })
    await answered([browser.list])
    return browser
  }

  /** Opens many, but not more at once than a server's backlog takes. */
  async crowd(count, open) {
    const crowd = []
    while (crowd.length < count) {
      const size = Math.min(OPENED_AT_ONCE, count - crowd.length)
      crowd.push(...(await Promise.all(times(size, (index) => open(crowd.length + index)))))
    }
    return crowd
  }

  /** Waits until each browser's list is what the database has on the shelf. */
  async converged(shelf, browsers) {
    const rows = await this.cluster.sql('SELECT * FROM item WHERE shelf = $1 ORDER BY id', [shelf])
    for (const { list } of browsers) await eventually(() => assert.deepEqual(rowsOf(list), rows))
  }

  /** Closes the test's browsers, and fails it for what they or the server reported. */
  endTest() {
    const browsers = this.#browsers.splice(0)
    const errors = browsers.flatMap((browser) => browser.errors)
    for (const browser of browsers) browser.close()
    assert.deepEqual(errors.slice(0, 3), [])
    const before = this.#outOfMemory
    this.#outOfMemory = this.cluster.logged(/OutOfMemoryError/).length
    assert.equal(this.#outOfMemory, before, `The server ran out of memory. See ${this.node.logFile}`)
  }
}

export const rowsOf = (query) => query.records.map((record) => ({ ...record.attributes }))

export function assertNeverReconnected(browsers) {
  assert.equal(browsers.filter((browser) => browser.attempts.length > 1).length, 0, 'Some clients had to reconnect')
}
