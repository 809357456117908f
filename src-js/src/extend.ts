import { createListeners, type Listeners } from './listeners.js'
import type { Parts } from './parts.js'
import type { Store } from './store/store.js'
import type { Operation } from './sync/batch.js'
import type { Session } from './sync/session.js'

/** Puts a function around a method of one of a client's parts. The core calls such methods through their object. */
export function around<T extends object, K extends keyof T>(target: T, name: K, wrap: (inner: T[K]) => T[K]): void {
  target[name] = wrap(target[name])
}

const applied = new WeakMap<Session, Listeners<Operation[]>>()

/** Hears each of the server's transactions when the replica has it, and before it is shown. Returns what stops that. */
export function onApplied({ session, store }: Parts, listener: (transaction: Operation[]) => void): () => void {
  const listeners = applied.get(session) ?? createListeners(store.report)
  if (!applied.has(session)) {
    applied.set(session, listeners)
    around(session, 'apply', (apply) => (transaction) => {
      apply(transaction)
      listeners.emit(transaction)
    })
  }
  return listeners.add(listener)
}

/** What `work` commits is shown by the store's next commit, which the caller makes or knows to be coming. */
export function withoutCommit<T>(store: Store, work: () => T): T {
  const { planning } = store
  store.planning = true
  try {
    return work()
  } finally {
    store.planning = planning
  }
}

/** Shows all that `work` commits as one transaction. */
export function asOneCommit<T>(store: Store, work: () => T): T {
  try {
    return withoutCommit(store, work)
  } finally {
    store.commit()
  }
}
