import { setTimeout as pause } from 'node:timers/promises'
import { firstBook, scanAll, scanListing } from '../reads.js'
import { withSockets } from '../sockets.js'
import { Traffic } from '../traffic.js'

const READS_BESIDE = 8
const PASSES_TO_WARM = 7
/** So many that no change overtakes another. */
const WATCHED = 200
const WRITE_EVERY_MILLIS = 20
/** Long enough to see the server let go of a load. */
const AFTERMATH_MILLIS = 200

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

/** @param {Contender} contender */
const loadAll = (contender) => withSockets(contender, 1, firstBook, ([socket]) => scanAll(socket))

/**
 * What the loads cost only by sharing the machine: another JVM serves them.
 * @param {Contender} contender
 * @param {Contender} other
 */
async function besideLoadsOn(contender, other) {
  try {
    for (let i = 0; i < PASSES_TO_WARM; i++) await changesBeside(other, 'warming', () => loadAll(other))
    await other.collectGarbage?.()
    return await changesBeside(contender, 'elsewhere', () => loadAll(other))
  } finally {
    await other.stop()
  }
}

/**
 * Beside large loads, and for comparison beside nothing, beside another node's loads, and beside plain listings.
 * @param {Contender} contender
 * @param {() => Promise<Contender>} startAnother
 */
export async function besideLargeReads(contender, startAnother) {
  const load = () => loadAll(contender)
  // These compile what a round does while a load runs.
  await changesBeside(contender, 'warming', load)
  return {
    ...(await changesBeside(contender, 'load', load)),
    ...(await changesBeside(contender, 'alone', () => pause(1000))),
    ...(await besideLoadsOn(contender, await startAnother())),
    ...(await changesBeside(contender, 'listing', () => scanListing(contender))),
  }
}
