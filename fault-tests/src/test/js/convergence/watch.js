import { operationsOf } from '../support/browser.js'
import { MODELS } from './fresh-read.js'
import { VAULT_SUM, WORKING_SUM } from './ledger.js'
import { FEWEST_VISIBLE } from './papers.js'

const total = (accounts) => accounts.reduce((sum, account) => sum + account.balance, 0)

/** No table here has too many rows to count, so only the `count` option can make a count a lower bound. */
function isPossibleCount({ count: cap, offset = 0 }, { count, countIsExact, records }, isPlentiful) {
  if (cap === undefined) return countIsExact
  if (cap === false) return !countIsExact && count === (records.length > 0 ? offset + records.length : 0)
  if (!countIsExact) return count === cap
  const hasMatches = count > 0 || records.length > 0
  return count <= cap && !(isPlentiful && hasMatches && count < FEWEST_VISIBLE)
}

/** Whether the window is as long as the matches that are known to exist make it, and no longer than its limit. */
function isFull({ count: cap, offset = 0, limit = Number.POSITIVE_INFINITY }, live, isPlentiful) {
  const { length } = live.records
  const lengthWith = (matches) => Math.max(0, Math.min(limit, matches - offset))
  if (live.countIsExact) return length === lengthWith(live.count)
  const fewest = Math.max(cap === false ? 0 : live.count + 1, isPlentiful && length > 0 ? FEWEST_VISIBLE : 0)
  return length >= lengthWith(fewest) && length <= limit
}

/** What must hold of one page at every moment: in each raw frame, and in the callbacks of each commit. */
export class Watch {
  #page
  #checker
  #named = new Set()
  #highest = new Map()
  #announced = new Set()
  #deleted = new Set()
  #phase

  constructor(page, checker) {
    this.#page = page
    this.#checker = checker
  }

  start(browser) {
    browser.client.onChange((changes) => this.#committed(changes))
    for (const event of ['create', 'update', 'destroy']) {
      for (const phase of ['before', 'after']) {
        browser.model('Account').addCallback(`${phase}:${event}`, () => this.#inCallback(phase))
      }
    }
  }

  /** The page itself names this id, so the server may speak of it. */
  named(model, id) {
    this.#named.add(`${model} ${id}`)
  }

  frame(text) {
    this.#checker.counts.frames++
    for (const [name, model, id, attributes] of operationsOf(text)) {
      if (name === 'put' || name === 'patch') {
        this.named(model, attributes.id)
        this.#checker.saw(this.#page, model, attributes)
      } else if (['destroy', 'hide', 'release'].includes(name)) {
        if (!this.#named.has(`${model} ${id}`)) this.#report('hidden id', `${name} of ${model} ${id}`)
        if (name === 'destroy') this.#destroyed(model, id)
      }
    }
  }

  query({ options, holds, rank, sum, isPlentiful }, live) {
    // A sign-out fails a query that has no answer yet. An error that lasts is reported by the next comparison.
    if (live.loading || live.error) return
    const wrong = (kind, detail) => this.#report(kind, `${detail} in ${JSON.stringify(options)}`)
    const records = live.records.map((record) => record.attributes)
    const counted = `${live.countIsExact ? 'exactly' : 'at least'} ${live.count}`
    if (!isPossibleCount(options, live, isPlentiful)) wrong('wrong count', counted)
    if (!isFull(options, live, isPlentiful)) wrong('wrong window', `${records.length} records of ${counted}`)
    if (new Set(records).size < records.length) wrong('wrong window', 'a record twice')
    records.forEach((record, index) => {
      if (holds && !holds(record)) wrong('wrong window', `${JSON.stringify(record)} does not match`)
      const previous = records[index - 1]
      if (rank && previous && (rank(previous) - rank(record) || previous.id - record.id) > 0) {
        wrong('wrong window', `${previous.id} before ${record.id}`)
      }
    })
    if (sum && records.length) this.#expectSum(records, sum, JSON.stringify(options))
    if (options.include?.[0]?.startsWith('accounts')) {
      for (const team of live.records) {
        const accounts = team.accounts().map((account) => account.attributes)
        this.#expectSum(accounts, VAULT_SUM + WORKING_SUM, `the accounts included in team ${team.id()}`)
      }
    }
  }

  #destroyed(model, id) {
    this.#announced.add(`${model} ${id}`)
    this.#checker.sawDestroyed(this.#page, model, id)
  }

  /** The store does not change between the callbacks of one phase, so the first stands for the rest. */
  #inCallback(phase) {
    if (phase !== this.#phase) this.#checkSums()
    this.#phase = phase
  }

  #committed(changes) {
    this.#checker.counts.commits++
    this.#phase = undefined
    for (const { model, id, after, cause } of changes) {
      const key = `${model} ${id}`
      // A page's own destroy() has this cause too.
      if (cause === 'destroyed' && this.#announced.has(key)) this.#deleted.add(key)
      // Until the server answers, a followed record has only its id.
      if (after?.rev === undefined || !(model in MODELS)) continue
      if (this.#deleted.has(key)) this.#report('deleted record returned', key)
      const highest = this.#highest.get(key) ?? 0
      if (after.rev < highest) this.#report('went backwards', `${key} from rev ${highest} to ${after.rev}`)
      else this.#highest.set(key, after.rev)
      this.#checker.saw(this.#page, model, after)
    }
    this.#checkSums()
  }

  /** A team whose accounts the page follows in full is there with the right sum, or not at all. */
  #checkSums() {
    const { feedTeams, followedTeams, browser } = this.#page
    const accounts = Object.values(browser.model('Account').all).map((account) => account.attributes)
    for (const team of new Set([...feedTeams, ...followedTeams])) {
      const whole = feedTeams.includes(team)
      const held = accounts.filter((account) => account.team_id === team && (whole || account.vault))
      if (held.length) this.#expectSum(held, VAULT_SUM + (whole ? WORKING_SUM : 0), `team ${team}`)
    }
  }

  #expectSum(accounts, expected, where) {
    this.#checker.counts.sums++
    if (total(accounts) === expected) return
    this.#report('torn sum', `${accounts.length} accounts hold ${total(accounts)}, not ${expected}, in ${where}`)
  }

  #report(kind, detail) {
    this.#checker.report(kind, this.#page, detail)
  }
}
