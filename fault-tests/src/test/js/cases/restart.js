import assert from 'node:assert/strict'
import { it } from 'node:test'
import { setTimeout as pause } from 'node:timers/promises'
import { times } from '../support/random.js'
import { answered, eventually, until } from '../support/waiting.js'
import { rowsOf } from './shop.js'

/** Four loaders, the dispatcher, the pruner, the listener, and the test's own request. */
const MOST_BUSY_CONNECTIONS = 8
const BUSY = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'ledger' AND state <> 'idle'"

export function restartTests(shop) {
  const { cluster } = shop

  it('1,000 clients with five queries each come back from a restart, and get what they missed', async () => {
    const { first, last } = await shop.fill(2000, { shelves: 200, stock: 10 })
    const { id: till } = await shop.fill(1)
    const browsers = await shop.crowd(1000, async (index) => {
      const browser = shop.browser()
      const shelves = times(5, (n) => first + ((index + 40 * n) % 200))
      const query = (shelf) => browser.model('Item').query({ where: { shelf_eq: shelf }, sort: 'stock desc', limit: 5 })
      browser.lists = new Map(shelves.map((shelf) => [shelf, query(shelf)]))
      await answered([...browser.lists.values()])
      return browser
    })

    await shop.node.stop()
    const ours = 'shelf BETWEEN $1 AND $2'
    await cluster.sql(`UPDATE item SET stock = 15 WHERE ${ours} AND id % 7 = 0`, [first, last])
    await cluster.sql(`DELETE FROM item WHERE ${ours} AND id % 11 = 0`, [first, last])
    const rows = await cluster.sql(`SELECT * FROM item WHERE ${ours} ORDER BY stock DESC, id`, [first, last])
    await shop.node.start()

    let storming = true
    const busy = []
    const outcomes = []
    const meanwhile = async (work) => {
      for (; storming; await pause(20)) await work()
    }
    const onlookers = Promise.allSettled([
      meanwhile(async () => busy.push((await cluster.sql(BUSY))[0].count)),
      meanwhile(async () =>
        outcomes.push(...(await cluster.send(shop.node, [{ kind: 'restock', id: till, amount: 1 }]))),
      ),
    ])
    try {
      for (const [shelf, list] of browsers.flatMap(({ lists }) => [...lists])) {
        const due = rows.filter((row) => row.shelf === shelf)
        await eventually(() => assert.deepEqual([rowsOf(list), list.count], [due.slice(0, 5), due.length]))
      }
      await until(() => browsers.every((browser) => browser.connected))
    } finally {
      storming = false
    }

    for (const { reason } of await onlookers) assert.ifError(reason)
    assert.deepEqual([...new Set(outcomes)], ['committed'])
    assert.ok(Math.max(...busy) <= MOST_BUSY_CONNECTIONS, `${Math.max(...busy)} connections were busy at once`)
    const returns = browsers.map(({ attempts }) => attempts.at(-1)).sort((a, b) => a - b)
    assert.ok(returns[900] - returns[100] > 1000, `Most came back within ${returns[900] - returns[100]} ms`)
  })
}
