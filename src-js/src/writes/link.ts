import type { Entry } from '../store/entry.js'
import { alias } from '../store/identity.js'
import { entries } from '../store/table.js'
import type { Id } from '../types/schema.js'

/**
 * Gives an inserted record its real id, and returns its new entry. The record object stays, and takes the place of
 * any that a push has made for that id.
 */
export function linkEntry(pending: Entry, id: Id): Entry {
  const { table, record, shown, writes, id: temporary } = pending
  const { store } = table
  const real = table.entry(id)
  // The two swap objects, so that a twin that is already on show leaves with the pending entry.
  const twin = real.record
  entries.set(twin, real)
  store.later.push(() => alias(twin, record))
  entries.set(record, real)
  pending.hooks?.adopt(real.hooks)
  Object.assign(pending, { record: twin, shown: real.shown, writes: [], local: undefined, cause: 'released' })
  Object.assign(real, {
    record,
    shown,
    writes: [...writes, ...real.writes],
    hooks: pending.hooks ?? real.hooks,
    clientKey: pending.clientKey,
    following: real.following || pending.following,
    watchers: [...real.watchers, ...pending.watchers],
  })
  pending.following = false
  pending.watchers = []
  table.byId.delete(`${temporary}`)
  table.pending.delete(pending)
  if (real.writes.length) table.pending.add(real)
  store.touch(pending)
  store.attach(real)
  // An id that the application chose itself is not kept as a second name.
  if (store.ids.waiting.delete(temporary)) store.ids.real.set(temporary, id)
  return real
}
