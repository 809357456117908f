import { around } from '../extend.js'
import { follow } from '../model/follow.js'
import { storeOf } from '../parts.js'
import type { Client } from '../types/client.js'
import { noop } from '../values.js'
import { liveDomOf, splitKey } from './live-dom.js'

/** Collects the names of the models that scripts declare from now on. */
export function noteDeclared(client: Client): ReadonlySet<string> {
  const declared = new Set<string>()
  around(client.Model, 'create', (create) => (config) => {
    declared.add(config.modelName)
    return create(config)
  })
  return declared
}

/** Follows the records that the page's attributes name, for each model that no script has declared. */
export function followPage(client: Client, declared: ReadonlySet<string>): void {
  const store = storeOf(client)
  const dom = liveDomOf(client)
  const stops = new Map<string, () => void>()
  const index = dom.start()

  function review(key: string) {
    const [name, id] = splitKey(key)
    if (!index?.byKey.has(key) && !dom.parked.has(key)) {
      const stop = stops.get(key)
      stops.delete(key)
      stop?.()
    } else if (name && id && !stops.has(key) && !declared.has(name)) {
      const table = store.table(name)
      dom.models.add(name)
      // `follow` commits, which may review this key again.
      stops.set(key, noop)
      const stop = follow(table, id, (record, error) => {
        if (error) store.report(error)
        // It went between the rendering of the page and now, so the store never had it.
        else if (!record) dom.withdraw(key, table.entry(id).cause !== 'destroyed')
      })
      stops.set(key, stop)
    }
  }

  dom.onKey = review
  for (const key of [...(index?.byKey.keys() ?? [])]) review(key)
}
