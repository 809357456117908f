import { baseOf, type Entry, isClaimed } from '../store/entry.js'
import type { Store } from '../store/store.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'

/** Applies `put` and `patch`. The server's word replaces local changes to the same attributes. */
export function receive(store: Store, model: string, stamp: unknown, attributes: Attributes, whole: boolean): void {
  const entry = store.table(model).entry(attributes.id as Id)
  entry.id = attributes.id as Id
  entry.server = whole ? attributes : { ...entry.server, ...attributes }
  entry.stamp = stamp
  entry.seen = true
  if (entry.detached) store.loose.add(entry)
  else if (whole) entry.local = undefined
  else if (entry.local) for (const name in attributes) delete entry.local[name]
  store.touch(entry)
}

/** Applies `release`. A record that the application wants stays as it is: its `follow` is on the way. */
export function release(store: Store, entry: Entry): void {
  if (!entry.detached) entry.local = entry.kept || isClaimed(entry) ? baseOf(entry) : undefined
  leave(store, entry, 'released')
}

/** Applies `destroy` and `hide`. */
export function withdraw(store: Store, entry: Entry, destroyed: boolean): void {
  // What only the page itself supplied is not the server's to take back.
  if (!entry.detached && (destroyed || entry.seen)) {
    entry.local = undefined
    entry.kept = false
  }
  for (const write of entry.writes) if (write.landed || write.replied) write.shown = undefined
  if (destroyed) {
    entry.following = entry.asking = entry.sent = entry.live = false
  } else {
    blankLater(store, entry)
  }
  leave(store, entry, destroyed ? 'destroyed' : 'hidden')
}

/** Takes every record from the store as if it were hidden, also one that is frozen or that the page supplied. */
export function withdrawAll(store: Store): void {
  for (const table of store.tables.values()) {
    for (const entry of table.byId.values()) {
      entry.local = undefined
      blankLater(store, entry)
      leave(store, entry, 'hidden')
    }
  }
}

/** The application may still hold the record object. Its destroy callbacks can read it, and nothing after them. */
function blankLater(store: Store, entry: Entry): void {
  store.later.push(() => {
    if (entry.shown) return
    entry.record.attributes = { id: entry.id }
    entry.kept = false
  })
}

function leave(store: Store, entry: Entry, cause: Entry['cause']): void {
  entry.server = undefined
  entry.cause = cause
  entry.detached = !isClaimed(entry)
  store.touch(entry)
}
