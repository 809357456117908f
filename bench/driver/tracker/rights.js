// The workloads that write a row which the policy depends on, while members hold their pages.
import { setTimeout as pause } from 'node:timers/promises'
import { medians } from '../statistics.js'
import { join, leave, renameProject } from './api.js'
import { PAGE_SIZE, SIZED } from './data.js'
import { forEach, oldIssues, scaled, teamMemberships, timeChange, withGuests, withPages } from './members.js'
import { inTime, warmUp } from './waiting.js'

const TURNS = 15
/** Each timed step finds the server at rest. */
const REST_MILLIS = 100
const RENAME_PAGES = 200

/**
 * @param {Tracker} tracker
 * @param {(rest: () => Promise<void>) => Promise<Figures>} turn
 */
async function mediansOfTurns(tracker, turn) {
  await warmUp(tracker.seconds, () => turn(async () => {}))
  const turns = []
  while (turns.length < TURNS) turns.push(await turn(() => pause(REST_MILLIS)))
  return medians(turns)
}

/**
 * Makes a write, and changes an issue as soon as the write is answered.
 * @param {() => Promise<unknown>} write
 * @param {Promise<number>} seen resolves with the time at which the write has shown
 * @param {() => Promise<number>} change
 * @returns {Promise<number[]>} the milliseconds that the write took to show, and those that the change took
 */
async function changeAfter(write, seen, change) {
  const began = performance.now()
  const [seenAt, changeMillis] = await inTime('a write to show', Promise.all([seen, write().then(change)]))
  return [seenAt - began, changeMillis]
}

/**
 * A guest with a page leaves the first member's project and joins it again. The change that follows is to that same
 * project, and in a second round to another.
 * @param {Tracker} tracker
 * @param {number} count
 */
async function leaveAndJoin(tracker, count) {
  const memberships = await teamMemberships(tracker, scaled(tracker, count))
  const projects = { same: memberships[0].project, other: memberships[1].project }
  const oldIssue = await oldIssues(tracker, Object.values(projects))
  return withGuests(tracker, projects.same, 1, ([membership]) =>
    withPages(tracker, [membership, ...memberships], ([guest, ...members]) =>
      mediansOfTurns(tracker, async (rest) => {
        /** @type {Figures} */
        const figures = {}
        for (const [where, project] of Object.entries(projects)) {
          const colleagues = members.filter((member) => member.project === project)
          const change = () => timeChange(tracker, oldIssue(project), colleagues)
          /** @param {number} length */
          const guestHas = (length) => guest.until(() => guest.issues.length === length)
          await rest()
          figures[`${where}Quiet`] = await change()
          await rest()
          const left = await changeAfter(() => leave(tracker, membership), guestHas(0), change)
          await rest()
          const joined = await changeAfter(() => join(tracker, membership), guestHas(PAGE_SIZE), change)
          Object.assign(figures, {
            [`${where}Emptied`]: left[0],
            [`${where}AfterLeave`]: left[1],
            [`${where}Filled`]: joined[0],
            [`${where}AfterJoin`]: joined[1],
          })
        }
        return figures
      }),
    ),
  )
}

/** @type {TrackerWorkload} */
export const trackerRights200 = (tracker) => leaveAndJoin(tracker, 200)

/** @type {TrackerWorkload} */
export const trackerRights2000 = (tracker) => leaveAndJoin(tracker, 2000)

let renames = 0

/**
 * @param {Tracker} tracker
 * @param {number} project
 */
async function renameUnderPages(tracker, project) {
  const oldIssue = await oldIssues(tracker, [project])
  return withGuests(tracker, project, scaled(tracker, RENAME_PAGES), (guests) =>
    withPages(tracker, guests, async (members) => {
      await forEach(members, (member) => member.followProject())
      const change = () => timeChange(tracker, oldIssue(project), members)
      return mediansOfTurns(tracker, async (rest) => {
        await rest()
        const quiet = await change()
        await rest()
        const name = `Name ${++renames}`
        const arrivals = Promise.all(members.map((member) => member.until(() => member.projectName === name)))
        const seen = arrivals.then((times) => Math.max(...times))
        const [renamed, afterRename] = await changeAfter(() => renameProject(tracker, project, name), seen, change)
        return { quiet, renamed, afterRename }
      })
    }),
  )
}

/**
 * As many pages are open on the smallest project as on the largest, so that only the number of issues differs.
 * @type {TrackerWorkload}
 */
export async function trackerRename(tracker) {
  const small = await renameUnderPages(tracker, SIZED.small.project)
  const huge = await renameUnderPages(tracker, SIZED.huge.project)
  return {
    smallQuiet: small.quiet,
    smallRenamed: small.renamed,
    smallAfterRename: small.afterRename,
    hugeQuiet: huge.quiet,
    hugeRenamed: huge.renamed,
    hugeAfterRename: huge.afterRename,
  }
}
