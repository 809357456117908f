import { History, PLAIN, SECRETS } from './history.js'

const KEPT_OF_A_KIND = 8

/** Collects violations, and judges every value that a frame or a store held against the database's history. */
export class Checker {
  violations = []
  /** How many violations there were of each kind. */
  kinds = new Map()
  counts = { frames: 0, commits: 0, values: 0, sums: 0, comparisons: 0, violations: 0 }
  #history = new History()
  /** By rev: the values that were seen, the access that each person would have needed, and who of each tenant saw them. */
  #seen = new Map()
  #destroyed = new Map()
  #log

  constructor(log = () => {}) {
    this.#log = log
  }

  report(kind, page, detail) {
    this.counts.violations++
    this.kinds.set(kind, (this.kinds.get(kind) ?? 0) + 1)
    if (this.kinds.get(kind) <= KEPT_OF_A_KIND) {
      this.violations.push(`${kind}: ${page}: ${detail}`)
      this.#log(this.violations.at(-1))
    }
  }

  /** A patch need not have a rev if it only grants the secret, which names its version too. */
  saw(page, model, attributes) {
    this.counts.values++
    const rev = attributes.rev ?? Number(attributes.secret?.split('-')[1])
    if (!this.#seen.has(rev)) this.#seen.set(rev, { model, page, values: {}, needs: new Map(), readers: new Map() })
    const { values, needs, readers } = this.#seen.get(rev)
    readers.set(page.tenant, page)
    for (const name in attributes) {
      if (!(name in values)) values[name] = attributes[name]
      else if (values[name] !== attributes[name]) this.report('wrong value', page, `${name} of ${model} at rev ${rev}`)
    }
    if ('secret' in attributes) needs.set(page.person, SECRETS)
    else if (!needs.has(page.person)) needs.set(page.person, PLAIN)
  }

  sawDestroyed(page, model, id) {
    this.#destroyed.set(`${model} ${id}`, page)
  }

  /** Judges what was seen since the last call. Nothing may be writing. */
  async judge(cluster) {
    await this.#history.catchUp(cluster)
    for (const [rev, sighting] of this.#seen) this.#judgeVersion(this.#history.version(rev), sighting)
    for (const [record, page] of this.#destroyed) {
      if (!this.#history.isDeleted(...record.toLowerCase().split(' '))) this.report('false delete', page, record)
    }
    this.#seen.clear()
    this.#destroyed.clear()
  }

  #judgeVersion(version, { model, page, values, needs, readers }) {
    const text = () => `${model} ${JSON.stringify(values)}`
    if (!version?.content) return this.report('uncommitted value', page, text())
    if (Object.entries(values).some(([name, value]) => version.content[name] !== value)) {
      this.report('wrong value', page, `${text()} is not ${JSON.stringify(version.content)}`)
    }
    for (const [tenant, reader] of readers) {
      if (tenant !== version.content.tenant) this.report('other tenant', reader, text())
    }
    for (const [person, needed] of needs) {
      if (!this.#history.allowed(person, version, needed)) {
        this.report(needed === SECRETS ? 'hidden attribute' : 'hidden record', person ?? 'anonymous', text())
      }
    }
  }
}
