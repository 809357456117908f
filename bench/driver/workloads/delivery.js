import { withSockets } from '../sockets.js'
import { Traffic } from '../traffic.js'

const SOCKETS = 1000
const MANY = 10 * SOCKETS
const FOLLOWED = 200
/** Longer than a node with no client leaves the log unread. */
const LEAD_IN_MILLIS = 500

/** @type {Record<string, number>} The other workloads take one. */
export const TURNS_PER_REPEAT = { writersBriefly: 10 }

/** @param {number} i */
const authorOf = (i) => `author${i + 1}`
/** @param {number} i */
const ownAuthor = (i) => ({ authors: [authorOf(i)] })
/** @param {number} i */
const tenAuthors = (i) => ({ authors: Array.from({ length: 10 }, (_, n) => authorOf(i + n * SOCKETS)) })

/**
 * @param {Contender} contender
 * @param {number} count
 * @param {(index: number) => Interest} interestOf
 * @param {number} records
 * @param {Plan} plan
 */
function deliver(contender, count, interestOf, records, plan) {
  return withSockets(contender, count, interestOf, async (sockets) => {
    // Otherwise the window pays for the handshakes, and for the sockets of the workload before.
    await contender.collectGarbage?.()
    return new Traffic(contender, sockets, records).measure(plan)
  })
}

/** @type {Workload} */
export const writers = (contender, { plan }) => deliver(contender, 0, ownAuthor, SOCKETS, plan)

/**
 * The same in a window of a second. The machine drifts less between two of these than between two long ones.
 * @type {Workload}
 */
export const writersBriefly = (contender) => new Traffic(contender, [], SOCKETS).sample(LEAD_IN_MILLIS, 1)

/** @type {Workload} */
export const fanOut = (contender, { plan }) =>
  deliver(contender, SOCKETS, () => ({ records: FOLLOWED }), FOLLOWED, plan)

/** @type {Workload} */
export const fanOutViewers = (contender, { plan }) =>
  deliver(contender, SOCKETS, (i) => ({ records: FOLLOWED, viewer: `viewer${i}` }), FOLLOWED, plan)

/** @type {Workload} */
export const selective = (contender, { plan }) => deliver(contender, SOCKETS, ownAuthor, SOCKETS, plan)

/** @type {Workload} */
export const selectiveMany = (contender, { plan }) => deliver(contender, MANY, ownAuthor, MANY, plan)

/**
 * As many filters without as many sockets, and so without their pings.
 * @type {Workload}
 */
export const selectivePacked = (contender, { plan }) => deliver(contender, SOCKETS, tenAuthors, MANY, plan)

/** @type {Workload} */
export const quiet = (contender, { plan }) =>
  deliver(contender, SOCKETS, ownAuthor, SOCKETS, { seconds: plan.seconds, warmUp: 1, writers: 1, perSecond: 20 })
