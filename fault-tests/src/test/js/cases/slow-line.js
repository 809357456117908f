import assert from 'node:assert/strict'
import { it } from 'node:test'
import WebSocket from 'ws'
import { createClient } from '../../../../../src-js/dist/index.js'
import { startSlowLine } from '../support/slow-line.js'
import { answered, until } from '../support/waiting.js'

const RECORD_SIZE = Number(process.env.RECORD_MEGABYTES ?? 1.5) * 1e6

/** A network that lets no upgrade through. */
class Blocked {
  constructor() {
    queueMicrotask(() => this.onclose({ code: 1006 }))
  }

  close() {}
}

export function slowLineTests(shop) {
  it('a record that takes longer than a client waits for a ping arrives at 1 Mbit/s, by socket and by polling', async (t) => {
    const large = await shop.fill(1, { bodySize: RECORD_SIZE })
    const small = await shop.fill(1)

    async function load(Socket, transport) {
      const line = await startSlowLine(shop.node.port, 1e6)
      const url = shop.node.cableUrl.replace(`:${shop.node.port}/`, `:${line.port}/`)
      // The blocked socket is reported, which is no failure here.
      const client = createClient({ url, WebSocket: Socket, fetch, onError() {} })
      t.after(() => [client, line].map((each) => each.close()))
      const states = new Set()
      client.connection.onChange((state) => states.add(state.transport ?? state.status))
      const Item = client.Model.create({ modelName: 'Item' })
      const [heavy, light] = [large, small].map(({ first }) => Item.query({ where: { shelf_eq: first } }))

      await answered([heavy, light])

      assert.ok(heavy.records[0].body() === 'x'.repeat(RECORD_SIZE))
      return { light, check: () => assert.deepEqual([...states], ['connecting', transport]) }
    }
    const pages = await Promise.all([load(WebSocket, 'websocket'), load(Blocked, 'polling')])

    await shop.cluster.commit({ kind: 'restock', id: small.id, amount: 1 })
    await until(() => pages.every(({ light }) => light.records[0].stock() === 1))
    for (const { check } of pages) check()
  })
}
