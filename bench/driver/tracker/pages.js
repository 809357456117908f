// The workloads that time one query's first load.
import { setTimeout as pause } from 'node:timers/promises'
import { medians, repeated, timed } from '../statistics.js'
import { expectCount, expectSame, openIssues, pageText, rightPages } from './answers.js'
import { listPage } from './api.js'
import { SIZED } from './data.js'
import { COUNTED_PAGE, PAGE } from './member.js'
import { withClients } from './members.js'
import { warmUp } from './waiting.js'

/** @import { Query } from '../../../src-js/dist/index.js' */
/** @import { Member } from './member.js' */

const PAGE_TURNS = 31
/** A timed request finds the server at rest, and not still busy with the handshake or the request before it. */
const REST_MILLIS = 50

/**
 * Milliseconds from the call of `query` until it is ready. The client is connected but new, so it holds no record yet.
 * @param {Tracker} tracker
 * @param {{ person?: string, project: number }} who
 * @param {{ options: object, model?: string, rest?: number }} request
 * @param {(query: Query, member: Member) => void} check
 */
function timeQuery(tracker, who, { options, model, rest = REST_MILLIS }, check) {
  return withClients(tracker, [who], async ([member]) => {
    await member.followProject()
    await pause(rest)
    const began = performance.now()
    const query = await member.open(options, model)
    const millis = performance.now() - began
    check(query, member)
    return millis
  })
}

/**
 * The uncounted page and the plain listing take turns, and so do the sizes.
 * @type {TrackerWorkload}
 */
export async function trackerPage(tracker) {
  const right = await rightPages(tracker)
  /** @param {number} rest */
  async function turn(rest) {
    /** @type {Figures} */
    const figures = {}
    for (const size of /** @type {const} */ (['small', 'large', 'huge'])) {
      const { person } = SIZED[size]
      figures[size] = await timeQuery(tracker, SIZED[size], { options: PAGE, rest }, (query, { text }) => {
        expectSame(`The page of ${person}`, text, right(person))
        expectSame('Whether an uncounted page has an exact count', query.countIsExact, false)
      })
      await pause(rest)
      /** @type {Record<string, unknown>[]} */
      let listing = []
      figures[`${size}Listing`] = await timed(async () => {
        listing = await listPage(tracker, person)
      })
      expectSame(`The listing of ${person}`, pageText(listing), right(person))
    }
    return figures
  }
  await warmUp(4 * tracker.seconds, () => turn(0))
  const turns = []
  while (turns.length < PAGE_TURNS) turns.push(await turn(REST_MILLIS))
  return medians(turns)
}

/**
 * The README's query, which has no `count` option, for an anonymous viewer.
 * @type {TrackerWorkload}
 */
export async function trackerNotes(tracker) {
  const [{ count }] = await tracker.sql('SELECT count(*)::int FROM note')
  const newest = await tracker.sql('SELECT text FROM note ORDER BY id DESC LIMIT 10')
  const request = { model: 'Note', options: { sort: 'id desc', limit: 10 } }
  const run = () =>
    timeQuery(tracker, { project: SIZED.small.project }, request, (query) => {
      const texts = query.records.map((note) => note.attributes.text)
      expectSame('The newest notes', texts.join(), newest.map(({ text }) => text).join())
      expectCount(query, count, { mustBeExact: false })
    })
  return { millis: await repeated({ warmUps: 5, repeats: 11 }, run) }
}

/**
 * @param {Tracker} tracker
 * @param {keyof typeof SIZED} size
 * @param {number} repeats
 */
async function timeCountedPage(tracker, size, repeats) {
  const { person, project } = SIZED[size]
  const [right, matches] = [await rightPages(tracker), await openIssues(tracker, project)]
  const run = () =>
    timeQuery(tracker, SIZED[size], { options: COUNTED_PAGE }, (query, { text }) => {
      expectSame(`The page of ${person}`, text, right(person))
      expectCount(query, matches, { mustBeExact: size !== 'huge' })
    })
  await warmUp(tracker.seconds, run)
  return repeated({ warmUps: 0, repeats }, run)
}

/**
 * The page with an exact count, for which the policy is asked about every match.
 * @type {TrackerWorkload}
 */
export async function trackerCount(tracker) {
  // The larger comes first, because a cold JVM would slow the smaller and make any growth look linear.
  const large = await timeCountedPage(tracker, 'large', 5)
  return { large, medium: await timeCountedPage(tracker, 'medium', 11) }
}

/**
 * The same on a second server, whose policy says that its scope decides.
 * @type {TrackerWorkload}
 */
export async function trackerScopeCount(tracker) {
  const node = await tracker.startAnother({ 'tracker.scope-decides': true })
  try {
    return await trackerCount({ ...tracker, node })
  } finally {
    await node.stop()
  }
}

/**
 * The page with no `count` option, in a project that has too many matches to count.
 * @type {TrackerWorkload}
 */
export async function trackerTooMany(tracker) {
  return { millis: await timeCountedPage(tracker, 'huge', 7) }
}
