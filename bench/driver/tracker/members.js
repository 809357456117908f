// Many members at once: who they are, connecting them, and timing a change on its way to them.
import { expectSame, rightPages } from './answers.js'
import { changeIssue, join, leave, nextModified } from './api.js'
import { Member } from './member.js'
import { inTime } from './waiting.js'

const AT_ONCE = 50
let lastGuest = 1_000_000

/**
 * Runs the action for every item, with a bounded number under way.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => Promise<unknown>} action
 */
export async function forEach(items, action) {
  const rest = items.values()
  async function worker() {
    for (const item of rest) await action(item)
  }
  await Promise.all(Array.from({ length: AT_ONCE }, worker))
}

/** @type {(tracker: Tracker, count: number) => number} */
export const scaled = ({ scale }, count) => Math.ceil(count / scale)

/**
 * The memberships of `u0`, `u1` and so on.
 * @type {(tracker: Tracker, count: number) => Promise<Membership[]>}
 */
export const teamMemberships = ({ sql }, count) =>
  sql(
    `SELECT id::int, project_id::int AS project, person FROM membership WHERE person LIKE 'u%' ORDER BY id LIMIT ${count}`,
  )

/**
 * Makes so many new people members of the project while `use` runs.
 * @template T
 * @param {Tracker} tracker
 * @param {number} project
 * @param {number} count
 * @param {(memberships: Membership[]) => Promise<T>} use
 */
export async function withGuests(tracker, project, count, use) {
  const guests = Array.from({ length: count }, () => ({ id: ++lastGuest, project, person: `guest${lastGuest}` }))
  await forEach(guests, (guest) => join(tracker, guest))
  const result = await use(guests)
  await forEach(guests, (guest) => leave(tracker, guest))
  return result
}

/**
 * Gives each a client while `use` runs.
 * @template T
 * @param {Tracker} tracker
 * @param {{ person?: string, project: number }[]} people
 * @param {(members: Member[]) => Promise<T>} use
 */
export async function withClients(tracker, people, use) {
  const members = people.map((who) => new Member(tracker, who))
  try {
    return await use(members)
  } finally {
    for (const member of members) member.close()
  }
}

/**
 * Has each hold its page while `use` runs, and checks every page before and after.
 * @template T
 * @param {Tracker} tracker
 * @param {Membership[]} memberships
 * @param {(members: Member[]) => Promise<T>} use
 */
export function withPages(tracker, memberships, use) {
  return withClients(tracker, memberships, async (members) => {
    await forEach(members, (member) => member.open())
    await expectRightPages(tracker, members)
    const result = await use(members)
    await expectRightPages(tracker, members)
    return result
  })
}

/**
 * Waits until every page is what SQL gives now. Nothing may be writing.
 * @param {Tracker} tracker
 * @param {Member[]} members
 */
export async function expectRightPages(tracker, members) {
  const right = await rightPages(tracker)
  const settled = members.map((member) => member.until(() => member.text === right(member.person)))
  await inTime('the right pages', Promise.all(settled)).catch((failure) => {
    for (const { person, text } of members) expectSame(`The page of ${person}`, text, right(person))
    throw failure
  })
}

/**
 * Gives a function that names the project's oldest issues in turn. Those are far below its page.
 * @param {Tracker} tracker
 * @param {number[]} projects
 * @returns {Promise<(project: number) => number>}
 */
export async function oldIssues({ sql }, projects) {
  const rows = await sql(`
    SELECT id::int, array(SELECT id::int FROM issue WHERE project_id = project.id ORDER BY modified LIMIT 150) AS issues
    FROM project WHERE id IN (${projects})`)
  const byProject = new Map(rows.map(({ id, issues }) => [id, issues]))
  return (project) => {
    const issues = byProject.get(project)
    issues.push(issues.shift())
    return issues.at(-1)
  }
}

/**
 * Moves an issue to the top of its project's page, and gives the milliseconds until the last of the members shows it.
 * @param {Tracker} tracker
 * @param {number} issue
 * @param {Member[]} members
 */
export async function timeChange(tracker, issue, members) {
  const modified = nextModified()
  const arrivals = Promise.all(members.map((member) => member.until(() => member.shows(modified))))
  const began = performance.now()
  const written = changeIssue(tracker, issue, { open: true, modified })
  const [times] = await inTime('a change to arrive', Promise.all([arrivals, written]))
  return Math.max(...times) - began
}
