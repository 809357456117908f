import { setTimeout as pause } from 'node:timers/promises'
import WebSocket from 'ws'
import { createClient } from '../../../src-js/dist/index.js'
import { ROWS } from '../database.js'
import { liveHeap } from '../gauges.js'
import { syncCommand, withSockets } from '../sockets.js'
import { repeated } from '../statistics.js'
import { nextSerial, Traffic } from '../traffic.js'

/** @import { Query } from '../../../src-js/dist/index.js' */

const SMALL = 10_000
const CLIENTS = 5000
const RUNS = { warmUps: 10, repeats: 7 }

/** @param {() => Promise<void>} action */
async function timed(action) {
  const began = performance.now()
  await action()
  return performance.now() - began
}

/**
 * @param {number} count
 * @param {number} rows
 */
function expectRows(count, rows) {
  if (count !== rows) throw new Error(`${count} rows came instead of ${rows}.`)
}

/**
 * From the request to the last frame, parsed.
 * @param {Contender} contender
 * @param {number} rows
 * @param {() => unknown} whileHeld
 */
async function load(contender, rows, whileHeld = () => {}) {
  const request = { kind: 'query', model: 'Book', where: { id_lteq: rows } }
  const figures = await withSockets(
    contender,
    1,
    () => ({}),
    async ([socket]) => {
      // A book that changes meanwhile comes twice.
      const ids = new Set()
      const millis = await timed(
        () =>
          new Promise((resolve, reject) => {
            socket.onText = (text) => {
              const { message } = JSON.parse(text)
              for (const op of Array.isArray(message) ? message : []) {
                if (op[0] === 'put') ids.add(op[3].id)
                if (op[0] === 'ready') resolve()
                if (op[0] === 'error') reject(new Error(op[3]))
              }
              return true
            }
            socket.send(syncCommand([['open', 1, request], ['end']]))
          }),
      )
      expectRows(ids.size, rows)
      await whileHeld()
      return { millis }
    },
  )
  return figures.millis
}

/** @type {Workload} */
export async function firstLoad(contender) {
  const list = async () =>
    expectRows((await (await fetch(`${contender.url}api/books?last=${SMALL}`)).json()).length, SMALL)
  const listing = await repeated(RUNS, () => timed(list))
  const small = await repeated(RUNS, () => load(contender, SMALL))
  const large = await repeated({ warmUps: 1, repeats: 3 }, () => load(contender, ROWS))
  return { listing, small, large, ...(await besideLargeLoad(contender)), megabytes: await heldByLargeLoad(contender) }
}

/**
 * How long another client's changes take meanwhile.
 * @param {Contender} contender
 */
function besideLargeLoad(contender) {
  return withSockets(
    contender,
    1,
    () => ({}),
    async (sockets) => {
      const traffic = new Traffic(contender, sockets, 1)
      let loading = true
      const loaded = load(contender, ROWS).finally(() => {
        loading = false
      })
      const keepWriting = async () => {
        while (loading) await Promise.all([traffic.write(), pause(50)])
      }
      await Promise.all([loaded, keepWriting()])
      return { othersP50: traffic.latency.quantile(0.5), othersLongest: traffic.latency.quantile(1) }
    },
  )
}

/** @param {Contender} contender */
async function heldByLargeLoad(contender) {
  const before = await liveHeap(contender.pid)
  let held = before
  await load(contender, ROWS, async () => {
    held = await liveHeap(contender.pid)
  })
  return (held - before) / 1024
}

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
