import assert from 'node:assert/strict'
import { it } from 'node:test'
import { times } from '../support/random.js'
import { answered, eventually, until } from '../support/waiting.js'
import { assertNeverReconnected, rowsOf } from './shop.js'

const MEGABYTE = 2 ** 20

/** Ends the connection of a write that waits for a lock, and then writes until that works again. */
export async function loseWrites({ cluster, node }, id, count) {
  const order = { kind: 'restock', id, amount: 1 }
  const endWaiters = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event_type = 'Lock'"
  for (let lost = 0; lost < count; lost++) {
    await cluster.transaction(async (sql) => {
      await sql('SELECT 1 FROM item WHERE id = $1 FOR UPDATE', [id])
      await Promise.all([cluster.send(node, [order]), until(async () => (await cluster.sql(endWaiters)).length)])
    })
    await eventually(() => cluster.commit(order))
  }
}

export function streamTests(shop) {
  const { cluster } = shop

  it('what changed while the socket was cut arrives, though the clock is ten minutes fast', async (t) => {
    const { now } = Date
    Date.now = () => now() + 600_000
    t.after(() => Object.assign(Date, { now }))
    const { id, first } = await shop.fill(1, { stock: 10 })
    const browser = await shop.watch(first)

    browser.stall()
    await cluster.commit({ kind: 'restock', id, amount: 5 })
    browser.cut()

    await until(() => browser.attempts.length > 1 && browser.list.records[0].stock() === 15)
  })

  it('eight threads on one row never take a client back', async () => {
    const { id, first } = await shop.fill(1)
    const browsers = await shop.crowd(5, () => shop.watch(first))
    const seen = browsers.map(({ list }) => {
      const stocks = []
      list.onChange(() => stocks.push(list.records[0].stock()))
      return stocks
    })

    const orders = times(50, () => ({ kind: 'restock', id, amount: 1 }))
    await Promise.all(times(8, () => cluster.send(shop.node, orders)))

    await until(() => seen.every((stocks) => stocks.at(-1) === 400))
    for (const stocks of seen) assert.ok(stocks.slice(1).every((stock, index) => stock > stocks[index]))
  })

  for (const [fault, name] of [
    ['dropConnections', 'drops its connections'],
    ['restart', 'restarts'],
  ]) {
    it(`changes flow again on the same socket after the database ${name}`, async () => {
      const { id, first } = await shop.fill(2)
      const browser = await shop.watch(first)

      await cluster.database[fault]()
      // Nothing wakes the node for this one, and it may commit before the node has a connection again.
      await eventually(() => cluster.sql('UPDATE item SET stock = 1 WHERE id = $1', [id]))
      await shop.converged(first, [browser])
      await eventually(() => cluster.commit({ kind: 'restock', id: id + 1, amount: 1 }))
      await shop.converged(first, [browser])

      assertNeverReconnected([browser])
    })
  }

  it('changes still flow after more connections were lost than the pool holds', async () => {
    const { id, first } = await shop.fill(1)
    const browser = await shop.watch(first)

    await loseWrites(shop, id, 40)

    await until(() => browser.list.records[0].stock() === 40)
  })

  it('a client that stops reading holds up neither sixteen writers nor another client, and resumes', async () => {
    const { id, first } = await shop.fill(16)
    const [slow, fast] = await shop.crowd(2, () => shop.watch(first))
    const stalled = slow.socket
    const resume = slow.stall()

    const write = async (writer) => {
      for (let turn = 0; fast.socket.receivedBytes < 64 * MEGABYTE; turn++) {
        await cluster.commit({ kind: 'restock', id: id + writer, amount: 1, text: `${turn % 10}`, times: 200_000 })
      }
    }
    await Promise.all(times(16, write))
    await shop.converged(first, [fast])
    assertNeverReconnected([fast])

    resume()
    await until(() => stalled.readyState === stalled.CLOSED)
    assert.ok(stalled.receivedBytes < 32 * MEGABYTE, `The server kept ${stalled.receivedBytes} bytes for it`)
    await shop.converged(first, [slow])
  })

  it('50,000 rows change in one transaction under 300 subscriptions, and pings stay on time', async () => {
    const { first, last } = await shop.fill(50_000, { shelves: 250 })
    const pings = times(30, () => [])
    const browsers = await shop.crowd(30, async (index) => {
      const proxy = (text) => {
        if (text.startsWith('{"type":"ping"')) pings[index].push(JSON.parse(text).message)
        return [text]
      }
      const browser = shop.browser({ proxy })
      const Item = browser.model('Item')
      const shelves = times(8, (n) => first + ((8 * index + n) % 250))
      for (const shelf of shelves.slice(0, 4)) Item.autoload({ reload: true, where: { shelf_eq: shelf } })
      const lists = shelves.slice(4).map((shelf) => Item.query({ where: { shelf_eq: shelf } }))
      const top = Item.query({ where: { shelf_gteq: first, shelf_lteq: last }, sort: 'stock desc', limit: 5 })
      const stocked = Item.query({ where: { shelf_gteq: first, shelf_lteq: last, stock_gt: 0 }, limit: 0 })
      await answered([...lists, top, stocked])
      const torn = []
      browser.client.onChange(() => {
        const stocks = new Set([...Object.values(Item.all).map((item) => item.stock()), stocked.count ? 7 : 0])
        if (stocks.size > 1) torn.push([...stocks])
      })
      return Object.assign(browser, { Item, top, stocked, torn })
    })
    await until(() => pings.every((stamps) => stamps.length > 0))

    await cluster.commit({ kind: 'restockShelves', first, last, amount: 7 })

    const best = await cluster.sql('SELECT * FROM item WHERE shelf >= $1 ORDER BY id LIMIT 5', [first])
    for (const { Item, top, stocked, torn } of browsers) {
      await until(() => stocked.count === 50_000)
      assert.deepEqual(rowsOf(top), best)
      assert.ok(Object.values(Item.all).filter((item) => item.stock() === 7).length >= 8 * 200)
      assert.deepEqual(torn, [])
    }
    const done = Date.now() / 1000
    await until(() => pings.every((stamps) => stamps.at(-1) >= done))
    // A client gives up after it has missed two.
    const gaps = pings.flatMap((stamps) => stamps.slice(1).map((stamp, index) => stamp - stamps[index]))
    assert.ok(Math.max(...gaps) <= 6, `Pings were ${Math.max(...gaps)} s apart`)
    assertNeverReconnected(browsers)
  })
}
