import { setTimeout as pause } from 'node:timers/promises'
import WebSocket from 'ws'
import { createClient } from '../../../src-js/dist/index.js'
import { timed } from '../statistics.js'
import { nextSerial } from '../traffic.js'

/** @import { Query } from '../../../src-js/dist/index.js' */

const CLIENTS = 5000

/**
 * Real clients, each with a window of 20 books, of which one changes while the server is down.
 * @type {Workload}
 */
export async function restart(contender, { database }) {
  const clients = []
  /** @type {Query<'Book'>[]} */
  const queries = []
  /** @param {(query: Query<'Book'>) => boolean} condition */
  const until = async (condition) => {
    for (const deadline = Date.now() + 120_000; !queries.every(condition); await pause(50)) {
      if (Date.now() > deadline) throw new Error('Some clients never caught up.')
    }
  }
  try {
    while (clients.length < CLIENTS) {
      const client = createClient({ url: `${contender.url.replace('http', 'ws')}live-record/cable`, WebSocket })
      clients.push(client)
      queries.push(client.Model.create({ modelName: 'Book' }).query({ where: { id_lteq: 200 }, limit: 20 }))
      if (clients.length % 100 === 0) await queries.at(-1)?.ready
    }
    await until((query) => query.count === 200)
    await contender.stop()
    const stock = nextSerial()
    await database.sql(`UPDATE book SET stock = ${stock} WHERE id = 1`)
    await contender.start?.()
    return { millis: await timed(() => until((query) => query.records[0].stock() === stock)) }
  } finally {
    for (const client of clients) client.close()
  }
}
