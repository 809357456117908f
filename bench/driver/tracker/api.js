// The tracker's own HTTP endpoints. Each write is one JPA transaction.
import { Agent, request } from 'node:http'
import { signedInAs } from '../sockets.js'
import { PATIENCE } from './waiting.js'

// An idle connection is dropped before the server's own time-out can cross a request.
const agent = new Agent({ keepAlive: true, timeout: 10_000, maxSockets: 256 })

/** It starts above every value in the filled table, so an open issue that gets the next one goes to the top of its page. */
let clock = 2_000_000
export const nextModified = () => ++clock

/**
 * @param {Tracker} tracker
 * @param {string} method
 * @param {string} path
 * @param {{ body?: object, person?: string }} content
 * @returns {Promise<string>}
 */
function call({ node }, method, path, { body, person }) {
  return new Promise((resolve, reject) => {
    const headers = { ...(body && { 'Content-Type': 'application/json' }), ...signedInAs(person) }
    const sent = request(`${node.url}api/${path}`, { method, agent, headers }, (response) => {
      let text = ''
      response.setEncoding('utf8').on('error', reject)
      response.on('data', (chunk) => {
        text += chunk
      })
      response.on('end', () => {
        if (Number(response.statusCode) < 300) resolve(text)
        else reject(new Error(`${method} ${path} was answered with ${response.statusCode}.`))
      })
    })
    sent.setTimeout(PATIENCE, () => sent.destroy(new Error(`${method} ${path} was never answered.`)))
    sent.on('error', reject).end(body && JSON.stringify(body))
  })
}

/** @type {(tracker: Tracker, person: string) => Promise<Record<string, unknown>[]>} */
export const listPage = async (tracker, person) => JSON.parse(await call(tracker, 'GET', 'issues', { person }))

/** @type {(tracker: Tracker, id: number, body: { open: boolean, modified: number }) => Promise<unknown>} */
export const changeIssue = (tracker, id, body) => call(tracker, 'PATCH', `issues/${id}`, { body })

/** @type {(tracker: Tracker, id: number, name: string) => Promise<unknown>} */
export const renameProject = (tracker, id, name) => call(tracker, 'PATCH', `projects/${id}`, { body: { name } })

/** @type {(tracker: Tracker, membership: Membership) => Promise<unknown>} */
export const join = (tracker, { id, project, person }) =>
  call(tracker, 'PUT', `memberships/${id}`, { body: { project, person } })

/** @type {(tracker: Tracker, membership: Membership) => Promise<unknown>} */
export const leave = (tracker, { id }) => call(tracker, 'DELETE', `memberships/${id}`, {})
