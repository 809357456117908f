import { LiveRecordError } from '../error.js'
import type { Entry, Overlay } from '../store/entry.js'
import type { Store } from '../store/store.js'
import type { Id } from '../types/schema.js'
import { getOrAdd } from '../values.js'
import { listing, type Operation } from './batch.js'

const replied = (entry: Entry) => entry.writes.filter((write) => write.replied)
const wanted = (entry: Entry) => entry.following || entry.watchers.length > 0 || replied(entry).length > 0
const address = (entry: Entry) => `${entry.table.name} ${entry.id}`

/** Keeps what the server follows by id in step with what the client wants followed. */
export class Follows {
  /** Called within a commit for each write that the replica is now known to contain. */
  passed!: (write: Overlay) => void
  readonly #store: Store
  readonly #changed = new Set<Entry>()
  /** On this connection. A `match` for one of these may have crossed the `unfollow`. */
  readonly #unfollowed = new Set<string>()

  constructor(store: Store, schedule: () => void) {
    this.#store = store
    store.review = (entry) => {
      this.#changed.add(entry)
      schedule()
    }
  }

  /** The operations that the reviewed entries need. */
  drain(): Operation[] {
    const follow = new Map<string, Id[]>()
    const unfollow = new Map<string, Id[]>()
    for (const entry of this.#changed) {
      const barrier = replied(entry)
      // The server does not know the temporary id of a pending insert.
      if (entry.writes.some((write) => write.method === 'POST' && !write.replied && !write.landed)) continue
      if (!wanted(entry)) {
        if (entry.sent) {
          getOrAdd(unfollow, entry.table.name, () => []).push(entry.id)
          this.#unfollowed.add(address(entry))
        }
        entry.sent = entry.live = false
        entry.barrier = undefined
        this.#store.forgetIfUnused(entry)
      } else if (!entry.barrier && (!entry.sent || entry.asking || barrier.length)) {
        // One question at a time for each id, so that an answer is never taken for a later one's.
        getOrAdd(follow, entry.table.name, () => []).push(entry.id)
        this.#unfollowed.delete(address(entry))
        entry.sent = true
        entry.barrier = barrier
      }
    }
    this.#changed.clear()
    const list = (name: string, ids: Map<string, Id[]>) => [...ids].flatMap((pair) => listing(name, ...pair))
    return [...list('unfollow', unfollow), ...list('follow', follow)]
  }

  /** The server has forgotten everything: the connection is gone, or it asked for a resync. */
  reset(disconnected: boolean): void {
    this.#unfollowed.clear()
    for (const table of this.#store.tables.values()) {
      for (const entry of table.byId.values()) {
        if (entry.sent || wanted(entry)) this.#changed.add(entry)
        if (disconnected && entry.live) {
          entry.live = false
          if (entry.following) this.#store.later.push(() => this.#store.fire(entry, 'on:disconnect'))
        }
        entry.sent = false
        entry.barrier = undefined
      }
    }
  }

  /** The server began to follow the record for a feed, which may have been closed meanwhile. */
  matched(entry: Entry, feedIsOpen: boolean): void {
    entry.sent = !this.#unfollowed.has(address(entry)) || !feedIsOpen
    if (feedIsOpen) {
      const known = entry.following
      entry.following = true
      this.#store.attach(entry)
      this.#connect(entry, !known)
    }
    if (!entry.sent || !feedIsOpen) this.#store.review(entry)
  }

  /** Applies `followed`, or with an error `unfollowed`. */
  answered(entry: Entry, refusal?: LiveRecordError): void {
    const store = this.#store
    const { barrier, asking } = entry
    store.touch(entry)
    if (!barrier) return
    entry.barrier = undefined
    entry.asking = false
    if (refusal) entry.sent = entry.live = false

    const hidden = asking && !entry.server
    const error = refusal ?? (hidden && new LiveRecordError('forbidden', `${address(entry)} is hidden`))
    if (error && entry.following) {
      entry.following = false
      entry.kept = true
      store.later.push(() => store.fire(entry, 'on:responseError', error.code, error.message) || store.report(error))
    } else if (entry.sent) {
      if (asking) entry.local = undefined
      this.#connect(entry, asking)
    }
    for (const write of barrier) this.passed(write)
    for (const watcher of entry.watchers) store.later.push(() => watcher(refusal))
    store.loosen(entry)
    if (!wanted(entry) || replied(entry).length) store.review(entry)
  }

  #connect(entry: Entry, anew: boolean): void {
    if (entry.following && (anew || !entry.live)) this.#store.later.push(() => this.#store.fire(entry, 'on:connect'))
    entry.live = true
  }
}
