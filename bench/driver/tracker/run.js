import { startOnServer } from '../contenders.js'
import { listed } from '../format.js'
import { trackerCrowd, trackerHeap, trackerRestart } from './crowd.js'
import { fillTracker } from './data.js'
import { trackerCount, trackerNotes, trackerPage, trackerScopeCount, trackerTooMany } from './pages.js'
import { trackerRename, trackerRights200, trackerRights2000 } from './rights.js'

const WAR = 'live-tracker.war'

/** @type {Record<string, TrackerWorkload>} The restart is last, because it leaves the JVM cold. */
export const TRACKER_WORKLOADS = {
  trackerPage,
  trackerNotes,
  trackerTooMany,
  trackerCount,
  trackerScopeCount,
  trackerRights200,
  trackerRights2000,
  trackerRename,
  trackerHeap,
  trackerCrowd,
  trackerRestart,
}

/**
 * Runs each workload once on each server. One that fails, as on a wrong answer, gets no figures and fails the run.
 * @param {string[]} workloads
 * @param {{ servers: ServerName[], scale: number, seconds: number, profile: boolean }} options
 * @returns {Promise<Record<string, Results>>} by server
 */
export async function runTracker(workloads, { servers, scale, seconds, profile }) {
  /** @type {Record<string, Results>} */
  const runs = {}
  console.error('Filling the tracker.')
  const filled = await fillTracker(scale)
  for (const server of servers) {
    const database = await filled.copyFor(server)
    const node = await startOnServer({ database, server, war: WAR, recording: profile && `${server}-tracker` })
    /** @type {Tracker} */
    const tracker = {
      node,
      sql: database.sql,
      scale,
      seconds,
      startAnother: (settings) => startOnServer({ database, server, war: WAR, settings }),
    }
    runs[server] = {}
    for (const workload of workloads) {
      const began = performance.now()
      try {
        runs[server][workload] = await TRACKER_WORKLOADS[workload](tracker)
        const took = Math.round((performance.now() - began) / 1000)
        console.error(`${server} ${workload}, in ${took} s: ${listed(runs[server][workload])}`)
      } catch (failure) {
        console.error(`${server} ${workload} failed. The server's log is ${node.logFile}.`, failure)
        process.exitCode = 1
      }
    }
    await node.stop()
  }
  await filled.close()
  return runs
}
