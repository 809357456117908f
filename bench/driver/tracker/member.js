import { realClient } from '../real-client.js'
import { pageText } from './answers.js'
import { PAGE_SIZE } from './data.js'
import { inTime } from './waiting.js'

/** @import { Query } from '../../../src-js/dist/index.js' */

export const COUNTED_PAGE = { where: { open_eq: true }, sort: 'modified desc', limit: PAGE_SIZE }
export const PAGE = { ...COUNTED_PAGE, count: false }

/** One person's browser: the real client, with one page open at most. */
export class Member {
  /** Is called for each handshake that the server answers. */
  onHandshake = () => {}
  /** @type {Query | undefined} */
  #page
  /** @type {Set<() => void>} */
  #waits = new Set()

  /**
   * @param {Tracker} tracker
   * @param {{ person?: string, project: number }} who is anonymous without a person
   */
  constructor({ node }, { person, project }) {
    this.person = person ?? ''
    this.project = project
    this.client = realClient(node.url, person, () => this.onHandshake())
    this.client.onChange(() => this.#changed())
  }

  /** Follows the project's own record, as the heading of a page would. The client is connected once that has come. */
  async followProject() {
    const Project = this.client.Model.create({ modelName: 'Project' })
    new Project({ id: this.project }).subscribe()
    await inTime(
      `the project of ${this.person}`,
      this.until(() => this.projectName !== undefined),
    )
  }

  /** @param {object} options */
  async open(options = PAGE, modelName = 'Issue') {
    const page = this.client.Model.create({ modelName }).query(options)
    this.#page = page
    page.onChange(() => this.#changed())
    await inTime(`the page of ${this.person}`, page.ready)
    return page
  }

  get projectName() {
    return this.client.Model.all.Project?.all[this.project]?.attributes.name
  }

  get issues() {
    return this.#page?.records.map((record) => record.attributes) ?? []
  }

  get text() {
    return pageText(this.issues)
  }

  /**
   * Whether the page has a change that is at least as new as this one.
   * @param {number} modified
   */
  shows(modified) {
    return Number(this.#page?.records[0]?.attributes.modified) >= modified
  }

  /**
   * Resolves with the time of the first commit after which the condition holds. Rejects if the server ends the query.
   * @param {() => boolean} condition
   * @returns {Promise<number>}
   */
  until(condition) {
    return new Promise((resolve, reject) => {
      const check = () => {
        if (this.#page?.error) reject(this.#page.error)
        else if (condition()) resolve(performance.now())
        else return
        this.#waits.delete(check)
      }
      this.#waits.add(check)
      check()
    })
  }

  close() {
    this.client.close()
  }

  #changed() {
    for (const check of this.#waits) check()
  }
}
