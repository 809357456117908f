export const [NONE, PLAIN, SECRETS] = [0, 1, 2]

const RIGHTS = ['team', 'membership', 'auditor']

/** The policies of the papers, said again: whether the access to a paper's team shows the paper. */
const SHOWS_PAPER = {
  invoice: ({ draft }, access, isMember) => access === SECRETS || (isMember && !draft),
  memo: ({ draft }, access) => access === SECRETS || (access === PLAIN && !draft),
  receipt: (_, access) => access === SECRETS,
}

/** Every committed version of every row, as the database's own triggers recorded it. */
export class History {
  #byRev = new Map()
  #byRow = new Map()
  /** The revs at which somebody's rights to something may have changed, in order. */
  #turns = []
  /** By team and person, the ids of the memberships that have joined the two at some time. */
  #memberships = new Map()
  #lastRev = 0

  /** Call it only while nothing writes, as revs are not in the order of their commits. */
  async catchUp(cluster) {
    const last = 'SELECT max(rev) FROM history WHERE rev > $1 GROUP BY tx, source, id'
    for (const version of await cluster.sql(`SELECT * FROM history WHERE rev IN (${last}) ORDER BY rev`, [
      this.#lastRev,
    ])) {
      const key = `${version.source} ${version.id}`
      const versions = this.#byRow.get(key) ?? []
      const previous = versions.at(-1)
      if (previous) previous.until = version.rev
      const moved = previous && version.content && previous.content?.team_id !== version.content.team_id
      if (moved || RIGHTS.includes(version.source)) this.#turns.push(version.rev)
      if (version.source === 'membership' && version.content) {
        const pair = `${version.content.team_id} ${version.content.person}`
        this.#memberships.set(pair, (this.#memberships.get(pair) ?? new Set()).add(version.id))
      }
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
    const membership = this.#membership(team, person, moment)
    const isOpen = membership || this.#at('team', team, moment)?.listed
    const access = membership?.trusted ? SECRETS : isOpen ? PLAIN : NONE
    if (!(source in SHOWS_PAPER)) return access
    return SHOWS_PAPER[source](content, access, Boolean(membership)) ? PLAIN : NONE
  }

  #membership(team, person, moment) {
    return [...(this.#memberships.get(`${team} ${person}`) ?? [])]
      .map((id) => this.#at('membership', id, moment))
      .find((content) => content && content.team_id === team && content.person === person)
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
