import type { Store } from './store/store.js'

/** Puts a function around a method of one of a client's parts. The core calls such methods through their object. */
export function around<T extends object, K extends keyof T>(target: T, name: K, wrap: (inner: T[K]) => T[K]): void {
  target[name] = wrap(target[name])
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
