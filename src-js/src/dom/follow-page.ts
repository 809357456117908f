import type { Store } from '../store/store.js'
import type { Model } from '../types/model.js'
import { type LiveDom, splitKey } from './live-dom.js'

/** Follows the records that the page's attributes name, for each model that no script has declared. */
export function followPage(store: Store, dom: LiveDom): void {
  const stops = new Map<string, () => void>()
  const index = dom.start()

  function review(key: string) {
    const onPage = index?.byKey.has(key) || dom.parked.has(key)
    const [name, id] = splitKey(key)
    if (!onPage) {
      const stop = stops.get(key)
      stops.delete(key)
      stop?.()
    } else if (name && id && !stops.has(key) && !store.table(name).declared) {
      dom.models.add(name)
      // `follow` commits, which may review this key again.
      stops.set(key, () => {})
      const stop = (store.table(name).model as unknown as Model).follow(id, (record, error) => {
        if (error) store.report(error)
        // It went between the rendering of the page and now, so the store never had it.
        else if (!record) dom.withdraw(key, store.table(name).entry(id).cause !== 'destroyed')
      })
      stops.set(key, stop)
    }
  }

  dom.onKey = review
  for (const key of [...(index?.byKey.keys() ?? [])]) review(key)
}
