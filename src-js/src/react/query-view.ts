import { LiveRecordError } from '../error.js'
import type { Request } from '../query/request.js'
import type { Table } from '../store/table.js'
import type { Model } from '../types/model.js'
import type { Query } from '../types/query.js'
import { afterRemount, stable } from '../views/changes.js'
import { LOADING, optionsOf } from '../views/query-state.js'
import { Rows, reuse } from '../views/rows.js'
import { Brake } from './brake.js'

export const NO_ROWS = {
  ...LOADING,
  /** The request, as JSON, that the state answers. */
  asked: '',
}

/** A query in the form that `useSyncExternalStore` takes. It asks for nothing until React subscribes. */
export function queryView(table: Table, withRows: boolean) {
  let state = NO_ROWS
  let asked = ''
  let included = ''
  let rows = new Rows([])
  let query: Query | undefined
  let changed = () => {}

  function currentRows() {
    return reuse(state.records, query?.records.map((record) => rows.of(record)) ?? [])
  }

  function publish() {
    if (!query) return
    const { count, countIsExact, loading, stale, error } = query
    const shown = withRows ? { records: currentRows(), count, countIsExact, stale } : {}
    state = stable(state, { ...state, ...shown, loading, error, asked })
    changed()
  }

  /** A warm or shared query has its answer already, so the first render need not say that it is loading. */
  function peek(request: Request) {
    const result = table.results.get(JSON.stringify(table.store.ids.resolve(request)))
    if (!result?.active || result.snapshot.loading) return
    const { records, count, countIsExact, stale, error } = result.snapshot
    const nextRows = withRows ? records.map((record) => rows.of(record)) : []
    const shown = withRows ? { records: reuse(state.records, nextRows), count, countIsExact, stale } : {}
    state = stable(state, { ...state, ...shown, loading: false, error, asked: JSON.stringify(request) })
  }

  const brake = new Brake({
    ask(request) {
      asked = request
      query?.update(optionsOf(asked))
      // Two requests may be one query, as with a temporary id and the real one, and then it reports no change.
      publish()
    },
    renderAgain() {
      state = { ...state }
      changed()
    },
    warn(names) {
      const message = `The option ${names.join(' and ')} of a ${table.name} query is different in each render, so it is now updated only every few seconds. Keep a value such as new Date() in useState or useMemo.`
      table.store.report(new LiveRecordError('unstable_query', message))
    },
  })

  return {
    brake,
    /** The rows that stay while a new request loads must have its associations too, as their type promises. */
    read(request: Request) {
      const include = `${request.include}`
      if (include !== included) {
        included = include
        rows = new Rows(include ? include.split(',') : [])
        if (withRows && query) state = stable(state, { ...state, records: currentRows() })
      }
      if (!query) peek(request)
      return state
    },
    subscribe(listener: () => void) {
      const opened = (table.model as unknown as Model).query(optionsOf(asked))
      query = opened
      changed = listener
      const stop = opened.subscribe(publish)
      return () => {
        stop()
        brake.stop()
        query = undefined
        afterRemount(table.store, opened.close)
      }
    },
  }
}
