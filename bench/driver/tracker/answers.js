// The right answers, worked out by SQL that owes nothing to the library.
import { PAGE_SIZE } from './data.js'

/** @typedef {Record<string, unknown>} Row */

const COLUMNS = ['id', 'project_id', 'title', 'open', 'points', 'modified']

/**
 * A page as text, so that pages from a client, from the listing and from SQL can be compared.
 * @param {Row[]} issues
 */
export const pageText = (issues) => issues.map((issue) => COLUMNS.map((name) => issue[name]).join()).join('\n')

/**
 * @param {string} what
 * @param {unknown} given
 * @param {unknown} right
 */
export function expectSame(what, given, right) {
  if (given !== right) throw new Error(`${what} is\n${given}\nbut should be\n${right}`)
}

/**
 * Reads each member's page as it is now. Nobody in the tracker is a member of two projects.
 * @param {Tracker} tracker
 * @returns {Promise<(person: string) => string>}
 */
export async function rightPages({ sql }) {
  const pages = await sql(`
    SELECT array(SELECT person::text FROM membership WHERE project_id = project.id) AS people,
      (SELECT json_agg(page ORDER BY modified DESC, id) FROM (
        SELECT * FROM issue WHERE project_id = project.id AND open ORDER BY modified DESC, id LIMIT ${PAGE_SIZE}) page) AS issues
    FROM project WHERE id IN (SELECT project_id FROM membership)`)
  const byPerson = new Map()
  for (const { people, issues } of pages) for (const person of people) byPerson.set(person, pageText(issues))
  return (person) => byPerson.get(person) ?? ''
}

/** @type {(tracker: Tracker, project: number) => Promise<number>} */
export async function openIssues({ sql }, project) {
  const [{ count }] = await sql(`SELECT count(*)::int FROM issue WHERE project_id = ${project} AND open`)
  return count
}

/**
 * An exact count must be right. A lower bound must be allowed, and lie between the window's length and the truth.
 * @param {{ count: number, countIsExact: boolean, records: readonly unknown[] }} query
 * @param {number} matches
 * @param {{ mustBeExact: boolean }} options
 */
export function expectCount({ count, countIsExact, records }, matches, { mustBeExact }) {
  const isRight = countIsExact ? count === matches : !mustBeExact && count >= records.length && count <= matches
  if (!isRight)
    throw new Error(`The count is ${countIsExact ? 'exactly' : 'at least'} ${count}, of ${matches} matches.`)
}
