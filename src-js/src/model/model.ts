import { openQuery } from '../query/query.js'
import type { Callback } from '../store/callbacks.js'
import type { Store } from '../store/store.js'
import type { Constructor, Table } from '../store/table.js'
import { openFeed } from '../sync/feed.js'
import type { Session } from '../sync/session.js'
import type { FeedOptions, Subscription } from '../types/model.js'
import type { QueryOptions } from '../types/query.js'
import type { Attributes } from '../values.js'
import type { Writes } from '../writes/writes.js'
import { recordClass } from './record.js'

/** Makes the class that the application knows as a model. */
export function modelFactory(store: Store, session: Session, writes: Writes): (table: Table) => Constructor {
  const Record = recordClass(store, writes)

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
      query: (options: QueryOptions = {}) => openQuery(session, table, options),
      insert: (attributes: Attributes) => writes.insert(table, attributes),
      addCallback: (name: string, callback: Callback) => table.hooks.add(name, callback),
      removeCallback: (name: string, callback: Callback) => table.hooks.remove(name, callback),
    })
  }
}
