import { ROWS } from '../database.js'
import { liveHeap } from '../gauges.js'
import { expectRows, firstBook, query, scanAll } from '../reads.js'
import { withSockets } from '../sockets.js'
import { repeated, timed } from '../statistics.js'
import { besideLargeReads } from './beside-loads.js'

const SMALL = 10_000
const RUNS = { warmUps: 10, repeats: 7 }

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

/** @type {Workload} */
export async function firstLoad(contender, { startAnother }) {
  const list = async () =>
    expectRows((await (await fetch(`${contender.url}api/books?last=${SMALL}`)).json()).length, SMALL)
  const listing = await repeated(RUNS, () => timed(list))
  const small = await repeated(RUNS, () => timeLoad(contender, SMALL))
  const large = await repeated({ warmUps: 1, repeats: 3 }, () => timeLoad(contender, ROWS))
  const beside = await besideLargeReads(contender, startAnother)
  return { listing, small, large, ...beside, ...(await heapOfLargeLoad(contender)) }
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
