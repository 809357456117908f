// The workloads in which thousands of members each hold a page.
import { setTimeout as pause } from 'node:timers/promises'
import { cpuMillis, liveHeap } from '../gauges.js'
import { rightPages } from './answers.js'
import { nextModified } from './api.js'
import { Churn } from './churn.js'
import { SIZED, TEAM_MEMBERS } from './data.js'
import {
  expectRightPages,
  forEach,
  oldIssues,
  scaled,
  teamMemberships,
  withClients,
  withGuests,
  withPages,
} from './members.js'
import { inTime, PATIENCE } from './waiting.js'

const HEAP_PAGES = 1000
/** The server needs a moment to let go of the sockets that the step before has cut. */
const RELEASE_MILLIS = 2000
const [SHRINKING_KILOBYTES, CALM_READINGS] = [200, 5]

/** @param {Membership[]} memberships */
const projectsOf = (memberships) => [...new Set(memberships.map(({ project }) => project))]

/** @type {TrackerWorkload} */
export async function trackerCrowd(tracker) {
  const { pid } = tracker.node
  const memberships = await teamMemberships(tracker, scaled(tracker, TEAM_MEMBERS))
  const oldIssue = await oldIssues(tracker, projectsOf(memberships))
  return withPages(tracker, memberships, async (members) => {
    const churn = new Churn(tracker, memberships, members, oldIssue)
    await churn.run(4 * tracker.seconds)
    // As in the other workloads, the server gets a full collection once the sockets are open.
    const heapMegabytes = (await liveHeap(pid)) / 1024
    await pause(RELEASE_MILLIS)
    const [began, server, driver] = [performance.now(), cpuMillis(pid), cpuMillis(process.pid)]
    const figures = await churn.run(4 * tracker.seconds)
    const millis = performance.now() - began
    const serverCores = (cpuMillis(pid) - server) / millis
    return { ...figures, heapMegabytes, serverCores, driverCores: (cpuMillis(process.pid) - driver) / millis }
  })
}

/**
 * The heap once it has stopped shrinking. Payara lets go of the sockets of the step before over many seconds.
 * @param {number} pid
 */
async function settledHeap(pid) {
  for (let heap = Infinity, calm = 0; ; ) {
    await pause(RELEASE_MILLIS)
    const next = await liveHeap(pid)
    calm = next > heap - SHRINKING_KILOBYTES ? calm + 1 : 0
    if (calm === CALM_READINGS) return next
    heap = next
  }
}

/**
 * Kilobytes of heap that a page adds to a connected client, when each is another viewer's.
 * @param {Tracker} tracker
 * @param {number} project
 */
function heapPerPage(tracker, project) {
  return withGuests(tracker, project, scaled(tracker, HEAP_PAGES), (guests) =>
    withClients(tracker, guests, async (members) => {
      await forEach(members, (member) => member.followProject())
      const before = await settledHeap(tracker.node.pid)
      await forEach(members, (member) => member.open())
      await expectRightPages(tracker, members)
      return ((await liveHeap(tracker.node.pid)) - before) / members.length
    }),
  )
}

/** @type {TrackerWorkload} */
export async function trackerHeap(tracker) {
  // The first round also pays for what the server loads and caches once, so it does not count.
  await heapPerPage(tracker, SIZED.small.project)
  const small = await heapPerPage(tracker, SIZED.small.project)
  return { small, huge: await heapPerPage(tracker, SIZED.huge.project) }
}

/**
 * Milliseconds from the new server's first answer until every page is right. While no server runs, an issue goes to the
 * top of each page, which the shipped trigger logs as another node would have.
 * @type {TrackerWorkload}
 */
export async function trackerRestart(tracker) {
  const memberships = await teamMemberships(tracker, scaled(tracker, TEAM_MEMBERS))
  const projects = projectsOf(memberships)
  const oldIssue = await oldIssues(tracker, projects)
  return withPages(tracker, memberships, async (members) => {
    await tracker.node.stop()
    const modified = nextModified()
    await tracker.sql(`
      SELECT live_record_watch('issue', 'Issue', 'id');
      UPDATE issue SET open = true, modified = ${modified} WHERE id IN (${projects.map(oldIssue)});
      SELECT live_record_unwatch('issue');`)
    const right = await rightPages(tracker)

    // The launcher's own request may wait behind thousands of handshakes, so the first answer to anyone counts.
    let readyAt = Infinity
    const noteAnswer = () => {
      readyAt = Math.min(readyAt, performance.now())
    }
    for (const member of members) member.onHandshake = noteAnswer
    const caughtUp = Promise.all(
      members.map((member) => member.until(() => member.shows(modified) && member.text === right(member.person))),
    )
    // A refusal during the start is reported by the wait below. Until then it must not end the process.
    caughtUp.catch(() => {})
    await tracker.node.start()
    noteAnswer()
    const times = await inTime('every member to catch up', caughtUp, 2 * PATIENCE)
    return { millis: Math.max(...times) - readyAt }
  })
}
