import { LiveRecordError } from '../error.js'
import { type Entry, fire, forgetIfUnused, type Overlay } from '../store/entry.js'
import type { Store } from '../store/store.js'
import type { Id } from '../types/schema.js'
import { getOrAdd } from '../values.js'
import { listing, type Operation } from './batch.js'

const replied = (entry: Entry) => entry.writes.filter((write) => write.replied)
const wanted = (entry: Entry) => entry.following || entry.watchers.length > 0 || replied(entry).length > 0
const address = (entry: Entry) => `${entry.table.name} ${entry.id}`

export type Follows = ReturnType<typeof createFollows>

/**
 * Keeps what the server follows by id in step with what the client wants followed. `passed` is called within a commit
 * for each write that the replica is now known to contain.
 */
export function createFollows(store: Store, schedule: () => void, passed: (write: Overlay) => void) {
  const changed = new Set<Entry>()
  /** On this connection. A `match` for one of these may have crossed the `unfollow`. */
  const unfollowed = new Set<string>()

  store.review = (entry) => {
    changed.add(entry)
    schedule()
  }

  /** The operations that the reviewed entries need. */
  function drain(): Operation[] {
    const follow = new Map<string, Id[]>()
    const unfollow = new Map<string, Id[]>()
    for (const entry of changed) {
      const barrier = replied(entry)
      // The server does not know the id of a pending insert.
      if (
        store.ids.isUnknown(entry.id) ||
        entry.writes.some((write) => write.method === 'POST' && !write.replied && !write.landed)
      )
        continue
      if (!wanted(entry)) {
        if (entry.sent) {
          getOrAdd(unfollow, entry.table.name, () => []).push(entry.id)
          unfollowed.add(address(entry))
        }
        entry.sent = entry.live = false
        entry.barrier = undefined
        forgetIfUnused(entry)
      } else if (!entry.barrier && (!entry.sent || entry.asking || barrier.length)) {
        // One question at a time for each id, so that an answer is never taken for a later one's.
        getOrAdd(follow, entry.table.name, () => []).push(entry.id)
        unfollowed.delete(address(entry))
        entry.sent = true
        entry.barrier = barrier
      }
    }
    changed.clear()
    const list = (name: string, ids: Map<string, Id[]>) => [...ids].flatMap((pair) => listing(name, ...pair))
    return [...list('unfollow', unfollow), ...list('follow', follow)]
  }

  /** The server has forgotten everything: the connection is gone, or it asked for a resync. */
  function reset(disconnected: boolean): void {
    unfollowed.clear()
    for (const table of store.tables.values()) {
      for (const entry of table.byId.values()) {
        if (entry.sent || wanted(entry)) changed.add(entry)
        if (disconnected && entry.live) {
          entry.live = false
          if (entry.following) store.later.push(() => fire(entry, 'on:disconnect'))
        }
        entry.sent = false
        entry.barrier = undefined
      }
    }
  }

  /** The server began to follow the record for a feed, which may have been closed meanwhile. */
  function matched(entry: Entry, feedIsOpen: boolean): void {
    entry.sent = !unfollowed.has(address(entry)) || !feedIsOpen
    if (feedIsOpen) {
      const known = entry.following
      entry.following = true
      store.attach(entry)
      connect(entry, !known)
    }
    if (!entry.sent || !feedIsOpen) store.review(entry)
  }

  /** Applies `followed`, or with an error `unfollowed`. */
  function answered(entry: Entry, refusal?: LiveRecordError): void {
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
      store.later.push(() => fire(entry, 'on:responseError', error.code, error.message) || store.report(error))
    } else if (entry.sent) {
      if (asking) entry.local = undefined
      connect(entry, asking)
    }
    for (const write of barrier) passed(write)
    for (const watcher of entry.watchers) store.later.push(() => watcher(refusal))
    store.loosen(entry)
    if (!wanted(entry) || replied(entry).length) store.review(entry)
  }

  function connect(entry: Entry, anew?: boolean): void {
    if (entry.following && (anew || !entry.live)) store.later.push(() => fire(entry, 'on:connect'))
    entry.live = true
  }

  return { drain, reset, matched, answered }
}
