import type { LiveRecordError } from '../error.js'
import type { Stored } from '../store/entry.js'
import { type Constructor, entryOf, type Table } from '../store/table.js'
import type { Id } from '../types/schema.js'

export const tableOf = (model: unknown): Table => entryOf(new (model as Constructor)({})).table

/**
 * Holds one record in the store until the returned function is called. `answered` gets the record, or `undefined` if
 * it is hidden or does not exist, each time that the server has answered.
 */
export function follow(
  table: Table,
  id: Id,
  answered: (record: Stored | undefined, error?: LiveRecordError) => void,
): () => void {
  const { store } = table
  const entry = table.entry(id)
  const { record: object } = entry
  // An inserted record moves to another entry when it gets its id.
  const current = () => entryOf(object)
  const watcher = (error?: LiveRecordError) => {
    const { watchers, shown, record } = current()
    if (watchers.includes(watcher)) answered(shown && record, error)
  }
  entry.watchers = [...entry.watchers, watcher]
  // The server is never asked about the temporary id of a refused insert.
  const refused = store.ids.isUnknown(entry.id) && !store.ids.waiting.has(entry.id)
  if (entry.live || refused) store.later.push(watcher)
  store.attach(entry)
  store.review(entry)
  store.commit()
  return () => {
    const watched = current()
    watched.watchers = watched.watchers.filter((other) => other !== watcher)
    store.loosen(watched)
    store.review(watched)
    store.commit()
  }
}
