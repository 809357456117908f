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
  pending.hooks?.addAll(real.hooks?.all)
  real.record = record
  real.writes = [...writes, ...real.writes]
  real.hooks = pending.hooks ?? real.hooks
  real.clientKey = pending.clientKey
  real.following ||= pending.following
  real.watchers = [...real.watchers, ...pending.watchers]
  pending.record = twin
  pending.shown = real.shown
  real.shown = shown
  pending.writes = []
  pending.local = undefined
  pending.cause = 'released'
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
