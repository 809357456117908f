import assert from 'node:assert/strict'
import { it } from 'node:test'
import { times } from '../support/random.js'
import { answered, until } from '../support/waiting.js'
import { assertNeverReconnected } from './shop.js'

export function admittedTests(shop) {
  const { cluster } = shop

  it('a record of six megabytes, loaded and changed, for ten clients', async () => {
    const { id, first } = await shop.fill(1, { bodySize: 6_000_000 })
    const browsers = await shop.crowd(10, () => shop.watch(first))
    await shop.converged(first, browsers)

    await cluster.commit({ kind: 'restock', id, amount: 1, text: 'naïve "樺" ', times: 500_000 })

    await until(() => browsers.every(({ list }) => list.records[0].stock() === 1))
    await shop.converged(first, browsers)
    assertNeverReconnected(browsers)
  })

  it('a burst of 5,000 queries and 5,000 followed records from one page', async () => {
    const { id, first, last } = await shop.fill(10_000, { shelves: 10_000 })
    const browser = shop.browser()
    const Item = browser.model('Item')

    const lists = times(5000, (index) => Item.query({ where: { shelf_eq: first + index } }))
    const followed = times(5000, (index) => new Item({ id: id + 5000 + index }).create())
    await answered(lists)
    await cluster.commit({ kind: 'restockShelves', first, last, amount: 1 })

    await until(() => followed.every((item) => item.attributes.stock === 1))
    assert.ok(lists.every(({ records }, index) => records[0].id() === id + index && records[0].stock() === 1))
    assertNeverReconnected([browser])
  })

  it('a load of five times the queue, for a client that reads slowly', async () => {
    const { first } = await shop.fill(2000, { bodySize: 20_000 })
    let slowly = true
    const proxy = (text) => {
      if (slowly && text.length > 20_000) setTimeout(slow.stall(), 1000)
      return [text]
    }
    const slow = shop.browser({ proxy })
    slow.list = slow.model('Item').query({ where: { shelf_eq: first } })
    await until(() => slow.socket?.receivedBytes > 20_000)

    // By the end of a load that began later, the server has had the time to overfill the slow one's queue.
    const fast = await shop.watch(first)
    assert.ok(slow.list.loading)
    slowly = false

    await shop.converged(first, [fast, slow])
    assertNeverReconnected([fast, slow])
  })
}

export function crowdTests(shop) {
  it('the default limits admit 10,000 anonymous sockets, each with a query', async () => {
    const { id, first } = await shop.fill(1)
    const browsers = await shop.crowd(10_000, () => shop.watch(first))

    await shop.cluster.commit({ kind: 'restock', id, amount: 1 })

    await until(() => browsers.every(({ connected, list }) => connected && list.records[0].stock() === 1))
  })
}

const nested = (depth) => (depth ? { g: [nested(depth - 1)] } : { stock_eq: 0 })

export function refusedTests(shop) {
  it('a client past a limit is told which, does not loop, and harms no other', async () => {
    const { id, first: shelf } = await shop.fill(1)
    const { first: endless } = await shop.fill(250_001)
    let pings = 0
    const proxy = (text) => {
      if (text.startsWith('{"type":"ping"')) pings++
      return [text]
    }
    const bystander = await shop.watch(shelf, { person: 'bystander', proxy })
    await shop.crowd(2000, () => shop.watch(shelf, { person: 'greedy' }))

    const items = (options) => (browser) => [browser.model('Item').query(options)]
    const offences = {
      'message-size': items({ where: { stock_eq: '1'.repeat(1_100_000) } }),
      'json-depth': items({ where: nested(40) }),
      'filter-conditions': items({ where: { m: 'or', g: times(201, (stock) => ({ stock_eq: stock })) } }),
      'filter-list-length': items({ where: { stock_in: times(10_001, (stock) => stock) } }),
      'rows-per-load': items({ where: { shelf_eq: endless } }),
      'subscriptions-per-socket': (browser) =>
        times(10_001, (stock) => browser.model('Item').query({ where: { shelf_eq: 0, stock_eq: stock } })),
      'sockets-per-viewer': items({ where: { shelf_eq: shelf } }),
    }
    const offenders = []
    for (const [limit, offend] of Object.entries(offences)) {
      const browser = shop.browser({ person: limit === 'sockets-per-viewer' ? 'greedy' : undefined })
      const message = new RegExp(`liverecord\\.limits\\.${limit}`)
      await assert.rejects(answered(offend(browser)), {
        code: 'limit_exceeded',
        message,
      })
      offenders.push([browser, browser.socket.sent])
    }

    // A client's first retry comes within a second, and pings are three seconds apart.
    const heard = pings
    await shop.cluster.commit({ kind: 'restock', id, amount: 1 })
    await shop.converged(shelf, [bystander])
    await until(() => pings >= heard + 2)
    for (const [browser, sent] of offenders) assert.equal(browser.socket.sent, sent)
    assertNeverReconnected([bystander, ...offenders.map(([browser]) => browser)])
  })

  it('each of 5,000 sockets is served, or told that the heap has no room for it', async () => {
    const { id, first } = await shop.fill(1)
    const refused = (error) => {
      assert.equal(error.code, 'limit_exceeded', error)
      assert.match(error.message, /-Xmx/)
    }
    const served = (await shop.crowd(5000, () => shop.watch(first).catch(refused))).filter(Boolean)
    assert.ok(served.length >= 3000, `Only ${served.length} were served`)

    await shop.cluster.commit({ kind: 'restock', id, amount: 1 })

    await until(() => served.every(({ connected, list }) => connected && list.records[0].stock() === 1))
  })
}
