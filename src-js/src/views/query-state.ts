import type { LiveRecordError } from '../error.js'
import { type Request, toRequest } from '../query/request.js'
import type { Table } from '../store/table.js'
import type { Model } from '../types/model.js'
import type { Query, QueryOptions } from '../types/query.js'
import type { Skippable } from '../types/react.js'
import type { Attributes } from '../values.js'
import { afterRemount, stable } from './changes.js'
import { Rows, reuse } from './rows.js'

export const LOADING = {
  records: [] as readonly Attributes[],
  count: 0,
  countIsExact: false,
  loading: true,
  stale: false,
  error: undefined as LiveRecordError | undefined,
}

export const SKIPPED = { ...LOADING, loading: false }

/** Every option of a request that is given as JSON, so that `update` leaves none of the old ones. */
export function optionsOf(request: string): QueryOptions {
  const { where, sort, limit, offset, include, scope, count = true } = JSON.parse(request) as Request
  return { where, sort, limit, offset, include, scope, count }
}

/** Equal options give equal text, which a framework can compare. A skipped query gives the empty string. */
export function requestOf(table: Table, given: object): string {
  const { skip, ...options } = given as QueryOptions & Skippable
  return skip ? '' : JSON.stringify(toRequest(table, options))
}

/** A query as rows, for a framework that keeps its state in a signal or a ref. */
export function queryState(table: Table, publish: (state: typeof LOADING) => void) {
  let state = LOADING
  let query: Query | undefined
  let included = ''
  let rows = new Rows([])

  function changed(from: Query) {
    if (from !== query) return
    const { records, count, countIsExact, loading, stale, error } = from
    const nextRows = records.map((record) => rows.of(record))
    state = stable(state, { records: reuse(state.records, nextRows), count, countIsExact, loading, stale, error })
    publish(state)
  }

  function close() {
    if (query) afterRemount(table.store, query.close)
    query = undefined
  }

  function ask(request: string) {
    if (!request) {
      close()
      return publish(SKIPPED)
    }
    const options = optionsOf(request)
    if (`${options.include}` !== included) rows = new Rows(options.include as string[])
    included = `${options.include}`
    if (query) {
      query.update(options)
    } else {
      query = (table.model as unknown as Model).query(options)
      query.onChange(changed)
    }
    changed(query)
  }

  return { ask, close }
}
