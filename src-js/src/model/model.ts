import type { LiveRecordError } from '../error.js'
import { openQuery, type Results } from '../query/query.js'
import type { Callback } from '../store/callbacks.js'
import type { Stored } from '../store/entry.js'
import type { Constructor, Table } from '../store/table.js'
import { openFeed } from '../sync/feed.js'
import type { Session } from '../sync/session.js'
import type { FeedOptions, Subscription } from '../types/model.js'
import type { QueryOptions } from '../types/query.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'
import type { Writes } from '../writes/writes.js'
import { recordClass } from './record.js'

type Answered = (record: Stored | undefined, error?: LiveRecordError) => void

/** Makes the class that the application knows as a model. */
export function modelFactory(session: Session, writes: Writes): (table: Table) => Constructor {
  const Record = recordClass(session.follows, writes)
  const results: Results = new Map()

  function follow(table: Table, id: Id, answered?: Answered): () => void {
    const { store } = table
    const current = () => table.entries.get(`${entry.record.attributes.id}`) ?? entry
    const entry = table.entry(id)
    const watcher = (error?: LiveRecordError) => {
      const { watchers, shown, record } = current()
      if (watchers.includes(watcher)) answered?.(shown && record, error)
    }
    entry.watchers = [...entry.watchers, watcher]
    if (entry.live) store.after.push(watcher)
    store.attach(entry)
    session.follows.review(entry)
    store.commit()
    return () => {
      const watched = current()
      watched.watchers = watched.watchers.filter((other) => other !== watcher)
      store.loosen(watched)
      session.follows.review(watched)
      store.commit()
    }
  }

  return (table) => {
    class Model extends Record {
      constructor(attributes: Attributes) {
        super(table, attributes)
      }
    }
    return Object.assign(Model, {
      modelName: table.name,
      all: table.all,
      subscribe: (options: FeedOptions = {}) => openFeed(session, table, 'subscribe', options),
      autoload: (options: FeedOptions = {}) => openFeed(session, table, 'autoload', options),
      unsubscribe: (feed: Subscription) => feed.unsubscribe(),
      query: (options: QueryOptions = {}) => openQuery(session, results, table, options),
      follow: (id: Id, answered?: Answered) => follow(table, id, answered),
      insert: (attributes: Attributes) => writes.insert(table, attributes),
      addCallback: (name: string, callback: Callback) => table.callbacks.add(name, callback),
      removeCallback: (name: string, callback: Callback) => table.callbacks.remove(name, callback),
    })
  }
}
