import assert from 'node:assert/strict'
import { once } from 'node:events'
import { it } from 'node:test'
import WebSocket from 'ws'
import { answered, eventually, until } from '../support/waiting.js'
import { assertNeverReconnected } from './shop.js'

const SYNC = JSON.stringify({ channel: 'LiveRecord::SyncChannel', version: 1 })

export function readinessTests(shop) {
  const { cluster } = shop

  async function health() {
    const response = await fetch(shop.node.readinessUrl)
    return { status: response.status, ...(await response.json()).checks.find(({ name }) => name === 'liverecord').data }
  }
  const becomes = (...expected) =>
    eventually(async () => {
      const { status, database, dispatcher } = await health()
      assert.deepEqual([status, String(database), String(dispatcher)], expected)
    })
  const stateOf = (browser) => browser.client.connection.state
  const warnings = () => [/This node is behind/, /This node has caught up/].map((text) => cluster.logged(text).length)

  /** Greets the server as a client of the first release does, and collects the frames. */
  async function releasedClient(t, id) {
    const socket = new WebSocket(shop.node.cableUrl, ['actioncable-v1-json'])
    t.after(() => socket.close())
    const frames = []
    socket.on('message', (data) => frames.push(`${data}`))
    await once(socket, 'open')
    const data = JSON.stringify({ action: 'sync', ops: [['hello', null, 'old'], ['follow', 'Item', [id]], ['end']] })
    socket.send(JSON.stringify({ command: 'subscribe', identifier: SYNC }))
    socket.send(JSON.stringify({ command: 'message', identifier: SYNC, data }))
    await until(() => frames.some((frame) => frame.includes('"commit"')))
    return frames
  }

  /** `hinder` begins the stall, awaits its argument, and ends the stall. */
  function stall(name, reason, hinder) {
    it(`${name}: health, the log and the clients say so, until it is over`, async (t) => {
      const { id, first } = await shop.fill(1)
      const browser = await shop.watch(first)
      const released = await releasedClient(t, id)
      await until(() => !stateOf(browser).behind)
      const [behind, caughtUp] = warnings()
      let latecomer

      await hinder(id, async () => {
        await until(() => stateOf(browser).behind)
        assert.deepEqual(stateOf(browser), { status: 'connected', transport: 'websocket', behind: true })
        assert.match((await health()).behind, reason)
        latecomer = shop.browser()
        latecomer.list = latecomer.model('Item').query({ where: { shelf_eq: first } })
        await until(() => stateOf(latecomer).behind)
      })

      await until(() => !stateOf(browser).behind && !stateOf(latecomer).behind)
      await eventually(() => cluster.commit({ kind: 'restock', id, amount: 1 }))
      await shop.converged(first, [browser, latecomer])
      await becomes(200, 'true', 'true')
      await eventually(() => assert.deepEqual(warnings(), [behind + 1, caughtUp + 1]))
      assert.ok(!released.some((frame) => frame.includes('behind')))
      assertNeverReconnected([browser, latecomer])
    })
  }

  stall('the database is away', /database does not answer/, async (_, meanwhile) => {
    await becomes(200, 'true', 'true')
    await cluster.database.stop()
    await becomes(503, 'false', 'true')
    await meanwhile().finally(() => cluster.database.start())
  })

  stall('the log cannot be numbered', /numbered/, (id, meanwhile) =>
    cluster.transaction(async (sql) => {
      await sql('SELECT 1 FROM live_record_head FOR UPDATE')
      await cluster.commit({ kind: 'restock', id, amount: 1 })
      await meanwhile()
    }),
  )

  stall('the dispatcher hangs', /held up/, (_, meanwhile) =>
    cluster.transaction(async (sql) => {
      await sql('LOCK live_record_head')
      await meanwhile()
    }),
  )

  it('a row that cannot be read is no outage, is named in the log, and arrives when mended', async () => {
    const { id, first } = await shop.fill(1)
    const browser = await shop.watch(first)
    await cluster.sql("INSERT INTO team (id, name, listed, tenant) VALUES (1, 'open', true, 'east')")
    await cluster.sql('INSERT INTO memo (id, team_id, score, draft) VALUES (1, 1, 0, false), (2, 1, 0, false)')
    const memos = browser.model('Memo').query()
    const shown = () => `${memos.records.map((memo) => `${memo.id()}:${memo.score()}`)}`
    await answered([memos])

    await cluster.sql("UPDATE memo SET score = 1, seal = CASE id WHEN 1 THEN 'io' END")
    await cluster.commit({ kind: 'restock', id, amount: 1 })

    const statuses = new Set()
    await until(async () => statuses.add((await health()).status) && shown() === '2:1')
    assert.deepEqual([...statuses], [200])
    await shop.converged(first, [browser])
    await until(() => cluster.logged(/Memo#1 cannot be read/).length === 1)
    await cluster.sql('UPDATE memo SET seal = NULL')
    await until(() => shown() === '1:1,2:1')
  })
}
