import type { Http } from './connection/http.js'
import type { Viewer } from './connection/viewer.js'
import type { Store } from './store/store.js'
import type { Session } from './sync/session.js'
import type { Outbox } from './writes/outbox.js'
import type { Writes } from './writes/writes.js'

/** What a client is made of. The optional entry points build on these, so that the core holds none of their code. */
export interface Parts {
  store: Store
  session: Session
  writes: Writes
  outbox: Outbox
  http: Http
  viewer: Viewer
}

export const parts = new WeakMap<object, Parts>()
export const partsOf = (client: object) => parts.get(client) as Parts
export const storeOf = (client: object) => partsOf(client).store

/** Every client inherits from this, so an entry point can add a method to those that exist already. */
export const clientPrototype = {}
