import { setTimeout as pause } from 'node:timers/promises'
import { realClient } from '../real-client.js'
import { median } from '../statistics.js'
import { nextSerial } from '../traffic.js'

/** @import { Query } from '../../../src-js/dist/index.js' */

const CLIENTS = 5000
const WINDOW = 20
const RESTARTS = 3

/**
 * Anonymous clients with one window, as on a public page.
 * @type {Workload}
 */
export async function restart(contender, { database }) {
  const times = []
  while (times.length < RESTARTS) times.push(await catchUp(contender, database, () => ({ first: 1, matches: 200 })))
  return { millis: median(times), longest: Math.max(...times) }
}

/**
 * Nothing to share: each client is another viewer, with a query and records of its own.
 * @type {Workload}
 */
export async function restartViewers(contender, { database }) {
  /** @param {number} i */
  const pageOf = (i) => ({ first: i * WINDOW + 1, matches: WINDOW, viewer: `viewer${i}` })
  return { millis: await catchUp(contender, database, pageOf) }
}

/**
 * Milliseconds until real clients have caught up, each with a window of books whose first changed meanwhile.
 * @param {Contender} contender
 * @param {Database} database
 * @param {(index: number) => { first: number, matches: number, viewer?: string }} pageOf
 */
async function catchUp(contender, database, pageOf) {
  const pages = Array.from({ length: CLIENTS }, (_, i) => pageOf(i))
  const clients = []
  /** @type {Query<'Book'>[]} */
  const queries = []
  let readyAt = Infinity
  // The launcher's own request may wait behind thousands of handshakes, so the first answer to anyone counts.
  const noteAnswer = () => {
    readyAt = Math.min(readyAt, performance.now())
  }
  /** @param {(query: Query<'Book'>, index: number) => boolean} condition */
  const until = async (condition) => {
    for (const deadline = Date.now() + 120_000; !queries.every(condition); await pause(50)) {
      if (Date.now() > deadline) throw new Error('Some clients never caught up.')
    }
  }
  try {
    for (const { first, matches, viewer } of pages) {
      const client = realClient(contender.url, viewer, noteAnswer)
      const where = { id_gteq: first, id_lt: first + matches }
      clients.push(client)
      queries.push(client.Model.create({ modelName: 'Book' }).query({ where, limit: WINDOW }))
      if (clients.length % 100 === 0) await queries.at(-1)?.ready
    }
    await until((query, i) => query.count === pages[i].matches)
    await contender.stop()
    const stock = nextSerial()
    await database.sql(`UPDATE book SET stock = ${stock} WHERE id IN (${pages.map(({ first }) => first)})`)
    readyAt = Infinity
    await contender.start?.()
    noteAnswer()
    await until((query) => query.records[0].stock() === stock)
    return performance.now() - readyAt
  } finally {
    for (const client of clients) client.close()
  }
}
