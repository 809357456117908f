import { asOneCommit } from '../extend.js'
import type { Store, View } from '../store/store.js'
import { getOrAdd } from '../values.js'

/** `next`, or `previous` if it has the same fields, since a framework renders again for each new snapshot. */
export function stable<T extends object>(previous: T, next: T): T {
  return (Object.keys(next) as (keyof T)[]).every((name) => next[name] === previous[name]) ? previous : next
}

const releases = new Map<Store, (() => void)[]>()

/**
 * Runs `release` a microtask later, so that StrictMode's second mount, or the next page's component, finds the records
 * in place. All that one render lets go of leaves in one transaction.
 */
export function afterRemount(store: Store, release: () => void): void {
  getOrAdd(releases, store, () => {
    queueMicrotask(() => {
      const due = releases.get(store) ?? []
      releases.delete(store)
      asOneCommit(store, () => {
        for (const task of due) task()
      })
    })
    return []
  }).push(release)
}

/** Also hears when a record's writes are confirmed, which changes its row though none of its attributes. */
export function onAnyChange(store: Store, listener: () => void): () => void {
  const view: View = () => [listener]
  const stop = store.listeners.add(listener)
  store.views.add(view)
  return () => {
    stop()
    store.views.delete(view)
  }
}
