import { setTimeout as pause } from 'node:timers/promises'
import { ROWS } from '../database.js'
import { liveHeap } from '../gauges.js'
import { syncCommand, withSockets } from '../sockets.js'
import { repeated, timed } from '../statistics.js'
import { Traffic } from '../traffic.js'

const SMALL = 10_000
const RUNS = { warmUps: 10, repeats: 7 }
const READS_BESIDE = 8
/** So many that no change overtakes another. */
const WATCHED = 200
const WRITE_EVERY_MILLIS = 20
/** Long enough to see the server let go of a load. */
const AFTERMATH_MILLIS = 200
const ID = '{"id":'
const BRACE = '{'.charCodeAt(0)

const firstBook = () => ({})

/**
 * @param {number} count
 * @param {number} rows
 */
function expectRows(count, rows) {
  if (count !== rows) throw new Error(`${count} rows came instead of ${rows}.`)
}

/**
 * Opens a query for the first books, and resolves after its last frame.
 * @param {Socket} socket
 * @param {number} rows
 * @param {(text: string) => void} take
 * @returns {Promise<void>}
 */
function query(socket, rows, take) {
  return new Promise((resolve, reject) => {
    socket.onText = (text) => {
      take(text)
      if (text.includes('["error"')) reject(new Error(text))
      if (text.includes('["ready"')) resolve()
      return true
    }
    socket.send(syncCommand([['open', 1, { kind: 'query', model: 'Book', where: { id_lteq: rows } }], ['end']]))
  })
}

/**
 * From the request to the last frame, parsed.
 * @param {Contender} contender
 * @param {number} rows
 */
function timeLoad(contender, rows) {
  return withSockets(contender, 1, firstBook, async ([socket]) => {
    const ids = new Set()
    /** @param {string} text */
    function parse(text) {
      const { message } = JSON.parse(text)
      for (const op of Array.isArray(message) ? message : []) if (op[0] === 'put') ids.add(op[3].id)
    }
    const millis = await timed(() => query(socket, rows, parse))
    // The socket has the first book already.
    expectRows(ids.add(1).size, rows)
    return millis
  })
}

/**
 * Loads every book, and only looks for the ids: parsing would hold up the driver's other sockets.
 * @param {Socket} socket
 * @param {(rows: number) => void} onProgress
 */
async function scanAll(socket, onProgress = () => {}) {
  // The socket has the first book already, and one that changes meanwhile comes twice.
  const seen = new Uint8Array(ROWS + 1).fill(1, 0, 2)
  let rows = 1
  await query(socket, ROWS, (text) => {
    for (let at = text.indexOf(ID); at >= 0; at = text.indexOf(ID, at + 1)) {
      const id = parseInt(text.slice(at + ID.length, at + ID.length + 7), 10)
      if (seen[id]++ === 0) rows++
    }
    onProgress(rows)
  })
  expectRows(rows, ROWS)
}

/**
 * Reads the plain listing of every book, which has one brace that opens for each.
 * @param {Contender} contender
 */
async function scanListing(contender) {
  let rows = 0
  /** @param {Uint8Array} chunk */
  function write(chunk) {
    for (let at = chunk.indexOf(BRACE); at >= 0; at = chunk.indexOf(BRACE, at + 1)) rows++
  }
  await (await fetch(`${contender.url}api/books?last=${ROWS}`)).body?.pipeTo(new WritableStream({ write }))
  expectRows(rows, ROWS)
}

/** @type {Workload} */
export async function firstLoad(contender) {
  const list = async () =>
    expectRows((await (await fetch(`${contender.url}api/books?last=${SMALL}`)).json()).length, SMALL)
  const listing = await repeated(RUNS, () => timed(list))
  const small = await repeated(RUNS, () => timeLoad(contender, SMALL))
  const large = await repeated({ warmUps: 1, repeats: 3 }, () => timeLoad(contender, ROWS))
  return { listing, small, large, ...(await besideLargeReads(contender)), ...(await heapOfLargeLoad(contender)) }
}

/**
 * How long another client's changes take while `read` is repeated.
 * @param {Contender} contender
 * @param {string} name starts the figures' names
 * @param {() => Promise<unknown>} read
 */
function changesBeside(contender, name, read) {
  /** @param {Socket[]} sockets */
  async function measure(sockets) {
    await contender.collectGarbage?.()
    const latency = await new Traffic(contender, sockets, WATCHED).latencyDuring(WRITE_EVERY_MILLIS, async () => {
      for (let i = 0; i < READS_BESIDE; i++) {
        await read()
        await pause(AFTERMATH_MILLIS)
      }
    })
    return {
      [`${name}P50`]: latency.quantile(0.5),
      [`${name}P90`]: latency.quantile(0.9),
      [`${name}Longest`]: latency.quantile(1),
    }
  }
  return withSockets(contender, 1, () => ({ records: WATCHED }), measure)
}

/**
 * Beside large loads, and for comparison beside nothing and beside listings as large, which the library has no part in.
 * @param {Contender} contender
 */
async function besideLargeReads(contender) {
  const load = () => withSockets(contender, 1, firstBook, ([socket]) => scanAll(socket))
  // These compile what a round does while a load runs.
  await changesBeside(contender, 'warming', load)
  return {
    ...(await changesBeside(contender, 'load', load)),
    ...(await changesBeside(contender, 'alone', () => pause(1000))),
    ...(await changesBeside(contender, 'listing', () => scanListing(contender))),
  }
}

/**
 * Megabytes of heap: the most while the client stops reading at each quarter of the load, and what stays after it.
 * @param {Contender} contender
 */
async function heapOfLargeLoad(contender) {
  const before = await liveHeap(contender.pid)
  const taken = async () => ((await liveHeap(contender.pid)) - before) / 1024
  return withSockets(contender, 1, firstBook, async ([socket]) => {
    /** @type {Promise<number>[]} */
    const stops = []
    await scanAll(socket, (rows) => {
      if (rows < ROWS && rows >= ((stops.length + 1) * ROWS) / 4) stops.push(socket.withoutReading(taken))
    })
    return { stalledMegabytes: Math.max(...(await Promise.all(stops))), heldMegabytes: await taken() }
  })
}
