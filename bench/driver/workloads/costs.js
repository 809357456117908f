import { setTimeout as pause } from 'node:timers/promises'
import { liveHeap } from '../gauges.js'
import { withSockets } from '../sockets.js'
import { repeated } from '../statistics.js'
import { nextSerial, patch, Traffic } from '../traffic.js'

const CROWD = 10_000
const WRITES_COUNTED = 5
const THREE_PINGS = 9500

/** @param {{ calls: number }[]} statements */
const total = (statements) => statements.reduce((sum, { calls }) => sum + calls, 0)

/**
 * The statements in a writer's own transaction: all but those with which a node numbers and reads the log. The fewest
 * of several writes count, because the node also reads the book until it has closed the last workload's sockets.
 * @type {Workload}
 */
export async function writerStatements(contender, { database }) {
  const counts = []
  for (; counts.length < WRITES_COUNTED; await pause(500)) {
    const statements = await database.statementsDuring(() => patch(contender, '/1', nextSerial()))
    counts.push(total(statements.filter(({ query }) => /^insert|\bbook\b/i.test(query))))
  }
  return { statements: Math.min(...counts) }
}

/**
 * The median leaves out the changes that a poll of the log happened to coincide with.
 * @param {Contender} contender
 * @param {Database} database
 * @param {Socket[]} sockets
 */
function statementsPerChange(contender, database, sockets) {
  const traffic = new Traffic(contender, sockets, 1)
  async function change() {
    const expected = traffic.arrivals + sockets.length
    await traffic.write()
    await traffic.untilArrived(expected)
  }
  return repeated({ warmUps: 1, repeats: 5 }, async () => {
    // Right after a round, the next poll is a whole interval away.
    await change()
    return total(await database.statementsDuring(change))
  })
}

/**
 * A crowd that follows one record and is otherwise idle.
 * @type {Workload}
 */
export async function idle(contender, { database, isLive }) {
  const nothing = () => ({})
  /** @param {Socket[]} sockets */
  const countSql = async (sockets) => ({ statements: await statementsPerChange(contender, database, sockets) })
  const alone = isLive ? (await withSockets(contender, 1, nothing, countSql)).statements : 0
  const before = await liveHeap(contender.pid)
  return withSockets(contender, CROWD, nothing, async (sockets) => {
    const kilobytes = ((await liveHeap(contender.pid)) - before) / CROWD
    if (!isLive) return /** @type {Figures} */ ({ kilobytes })
    const longestSilence = await silence(sockets)
    return { kilobytes, longestSilence, alone, crowded: (await countSql(sockets)).statements }
  })
}

/** @param {Socket[]} sockets */
async function silence(sockets) {
  let longest = 0
  const heardAt = sockets.map(() => performance.now())
  /** @param {number} i */
  const hear = (i) => {
    longest = Math.max(longest, performance.now() - heardAt[i])
    heardAt[i] = performance.now()
    return true
  }
  for (const [i, socket] of sockets.entries()) socket.onText = () => hear(i)
  await pause(THREE_PINGS)
  for (const i of sockets.keys()) hear(i)
  return longest
}
