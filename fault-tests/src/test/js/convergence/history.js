export const [NONE, PLAIN, SECRETS] = [0, 1, 2]

/** Every committed version of every row, as the database's own triggers recorded it. */
export class History {
  #byRev = new Map()
  #byRow = new Map()
  /** The revs at which somebody's rights to something may have changed, in order. */
  #turns = []
  #lastRev = 0

  /** Call it only while nothing writes, as revs are not in the order of their commits. */
  async catchUp(cluster) {
    const last = 'SELECT DISTINCT ON (tx, source, id) * FROM history WHERE rev > $1 ORDER BY tx, source, id, rev DESC'
    for (const version of await cluster.sql(`SELECT * FROM (${last}) last ORDER BY rev`, [this.#lastRev])) {
      const key = `${version.source} ${version.id}`
      const versions = this.#byRow.get(key) ?? []
      const previous = versions.at(-1)
      if (previous) previous.until = version.rev
      const moved = previous && version.content && previous.content?.team_id !== version.content.team_id
      if (moved || !['account', 'posting'].includes(version.source)) this.#turns.push(version.rev)
      versions.push(version)
      this.#byRow.set(key, versions)
      this.#byRev.set(version.rev, version)
      this.#lastRev = version.rev
    }
  }

  /** Undefined for a version that was rolled back, or overwritten in its own transaction. */
  version(rev) {
    return this.#byRev.get(rev)
  }

  isDeleted(source, id) {
    return !this.#at(source, id, Number.POSITIVE_INFINITY)
  }

  /** Whether the person had this access at some moment while the version was the current one. */
  allowed(person, version, needed) {
    if (this.#access(person, version, version.rev) >= needed) return true
    const until = version.until ?? Number.POSITIVE_INFINITY
    const first = countWhile(this.#turns, (turn) => turn <= version.rev)
    for (let index = first; this.#turns[index] < until; index++) {
      if (this.#access(person, version, this.#turns[index]) >= needed) return true
    }
    return false
  }

  #access(person, { source, content }, moment) {
    if (this.#at('auditor', person, moment)) return SECRETS
    const account = source === 'posting' ? this.#at('account', content.account_id, moment) : content
    const team = source === 'team' ? content.id : account?.team_id
    const membership = this.#at('membership', `${team}:${person}`, moment)
    if (membership) return membership.trusted ? SECRETS : PLAIN
    return this.#at('team', team, moment)?.listed ? PLAIN : NONE
  }

  #at(source, id, moment) {
    const versions = this.#byRow.get(`${source} ${id}`) ?? []
    return versions[countWhile(versions, ({ rev }) => rev <= moment) - 1]?.content
  }
}

function countWhile(sorted, holds) {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (holds(sorted[middle])) low = middle + 1
    else high = middle
  }
  return low
}
