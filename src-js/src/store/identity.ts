import { noop } from '../values.js'
import { Callbacks } from './callbacks.js'
import type { Entry, Stored } from './entry.js'
import { entries, entryOf } from './table.js'

/** Makes a second object for the same id read as the one in the store. */
export function alias(twin: Stored, original: Stored): void {
  for (const name of ['attributes', 'changes'] as const) {
    Object.defineProperty(twin, name, { get: () => original[name], set: noop, configurable: true })
  }
}

/** The store's entry for a record object, which may be new, or may have left the store and now return. */
export function register(record: Stored): Entry {
  const own = entryOf(record)
  const { table, id } = own
  if (id === undefined || id === null) throw new TypeError(`A ${table.name} needs an id to be stored`)
  const known = table.find(id) ?? own
  table.byId.set(`${known.id}`, known)
  if (known !== own) {
    known.hooks ??= new Callbacks()
    known.hooks.addAll(own.hooks?.all)
    entries.set(record, known)
    alias(record, known.record)
  }
  return known
}
