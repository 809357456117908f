import type { Table } from '../store/table.js'
import type { Model } from '../types/model.js'
import type { Query } from '../types/query.js'
import { getOrAdd } from '../values.js'
import { optionsOf } from '../views/query-state.js'

/** Time for React to mount the component, which then holds the query itself. It may also never do that. */
const HELD_AFTER_ANSWER = 10_000
/** React renders a failed component once more. After that, resetting the error boundary should ask again. */
const HELD_AFTER_REFUSAL = 1000

/** A suspended component keeps no state, so its query is held here. */
const held = new WeakMap<Table, Map<string, Query>>()

/** Throws a promise until the query is answered, and its error if it is refused. */
export function awaitAnswer(table: Table, request: string): void {
  // React then sends the fallback, and renders the component in the browser.
  if (!('window' in globalThis)) throw new Error('On a server, useSuspenseQuery needs initialData')
  const queries = held.get(table) ?? new Map<string, Query>()
  held.set(table, queries)
  const query = getOrAdd(queries, request, () => {
    const opened = (table.model as unknown as Model).query(optionsOf(request))
    const releaseIn = (delay: number) => () =>
      setTimeout(() => {
        queries.delete(request)
        opened.close()
      }, delay)
    opened.ready.then(releaseIn(HELD_AFTER_ANSWER), releaseIn(HELD_AFTER_REFUSAL))
    return opened
  })
  if (query.error) throw query.error
  // After a change of viewer the query loads again, while its promise stays settled.
  if (query.loading) {
    throw new Promise<void>((resolve) => {
      const timer = setTimeout(wake, HELD_AFTER_ANSWER)
      const stop = query.onChange(wake)
      function wake() {
        clearTimeout(timer)
        stop()
        resolve()
      }
    })
  }
}
