import { setTimeout as pause } from 'node:timers/promises'
import { Histogram } from '../statistics.js'
import { changeIssue, join, leave, nextModified } from './api.js'
import { PAGE_SIZE } from './data.js'
import { scaled } from './members.js'
import { inTime } from './waiting.js'

/** @import { Member } from './member.js' */

const ISSUES_PER_SECOND = 200
/** One change in so many closes an issue on the page, which must then refill. The others bring an issue to its top. */
const CLOSE_EVERY = 7
/** Each second one member leaves, and joins again after this long: two changes of membership a second. */
const AWAY_MILLIS = 500

/** Changes issues and memberships on a fixed schedule, so that a slow change hides no others, and times each arrival. */
export class Churn {
  #tracker
  #memberships
  #members
  #oldIssue
  /** @type {Map<number, Member[]>} */
  #byProject = new Map()
  /** @type {Set<Member>} These are not due the changes of their project for the moment. */
  #away = new Set()
  #changes = 0
  #absences = 0

  /**
   * @param {Tracker} tracker
   * @param {Membership[]} memberships
   * @param {Member[]} members in the same order
   * @param {(project: number) => number} oldIssue
   */
  constructor(tracker, memberships, members, oldIssue) {
    this.#tracker = tracker
    this.#memberships = memberships
    this.#members = members
    this.#oldIssue = oldIssue
    for (const member of members) {
      this.#byProject.set(member.project, [...(this.#byProject.get(member.project) ?? []), member])
    }
  }

  /**
   * Resolves when everything that was written in that time has arrived.
   * @param {number} seconds
   */
  async run(seconds) {
    const [issues, rights] = [new Histogram(), new Histogram()]
    const perSecond = scaled(this.#tracker, ISSUES_PER_SECOND)
    const began = performance.now()
    const pending = []
    /** @type {unknown[]} */
    const failures = []
    /** @param {unknown} failure */
    const fail = (failure) => failures.push(failure)
    for (let i = 0; i < seconds * perSecond && failures.length === 0; i++) {
      const early = began + (1000 * i) / perSecond - performance.now()
      if (early > 0) await pause(early)
      pending.push(this.#changeIssue(issues).catch(fail))
      if (i % perSecond === 0) pending.push(this.#leaveAndJoin(rights).catch(fail))
    }
    const issuesPerSecond = (1000 * seconds * perSecond) / (performance.now() - began + 1000 / perSecond)
    await inTime('every change to reach every member', Promise.all(pending))
    if (failures.length > 0) throw failures[0]
    return { issuesPerSecond, p50: issues.quantile(0.5), p99: issues.quantile(0.99), slowestRights: rights.quantile(1) }
  }

  /** @param {Histogram} latency */
  async #changeIssue(latency) {
    const turn = this.#changes++
    const teams = [...this.#byProject.values()]
    const team = teams[turn % teams.length]
    const present = team.filter((member) => !this.#away.has(member))
    const modified = nextModified()
    const closed = turn % CLOSE_EVERY === 0 ? present[0]?.issues[PAGE_SIZE / 2]?.id : undefined
    /** @param {Member} member */
    const hasRefilled = ({ issues }) => issues.length === PAGE_SIZE && issues.every(({ id }) => id !== closed)
    const began = performance.now()
    const arrivals = present.map(async (member) => {
      const hasArrived = () => (closed === undefined ? member.shows(modified) : hasRefilled(member))
      const at = await member.until(() => this.#away.has(member) || hasArrived())
      if (!this.#away.has(member)) latency.add(at - began)
    })
    const issue = Number(closed ?? this.#oldIssue(team[0].project))
    await Promise.all([changeIssue(this.#tracker, issue, { open: closed === undefined, modified }), ...arrivals])
  }

  /** @param {Histogram} latency */
  async #leaveAndJoin(latency) {
    // The step is a prime, so that the members who leave are spread over the projects.
    const index = (997 * this.#absences++) % this.#members.length
    const member = this.#members[index]
    /** @type {(write: typeof join, length: number) => Promise<void>} */
    const timeUntilPageHas = async (write, length) => {
      const began = performance.now()
      const shown = member.until(() => member.issues.length === length)
      const [at] = await Promise.all([shown, write(this.#tracker, this.#memberships[index])])
      latency.add(at - began)
    }
    this.#away.add(member)
    await Promise.all([timeUntilPageHas(leave, 0), pause(AWAY_MILLIS)])
    await timeUntilPageHas(join, PAGE_SIZE)
    this.#away.delete(member)
  }
}
