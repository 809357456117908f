import type { LiveRecordError } from '../error.js'
import { follow } from '../model/follow.js'
import type { Request } from '../query/request.js'
import type { Table } from '../store/table.js'
import type { Model } from '../types/model.js'
import type { Query } from '../types/query.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'
import { Rows, reuse } from './rows.js'

/** `next`, or `previous` if it has the same fields, since React renders again for each new snapshot. */
function stable<T extends object>(previous: T, next: T): T {
  return (Object.keys(next) as (keyof T)[]).every((name) => next[name] === previous[name]) ? previous : next
}

/** A microtask later, so that StrictMode's second mount, or the next page's component, finds the records in place. */
const afterRemount = (release: () => void) => queueMicrotask(release)

export const NO_ROWS = {
  records: [] as readonly Attributes[],
  count: 0,
  countIsExact: false,
  loading: true,
  error: undefined as LiveRecordError | undefined,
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

  function options() {
    const { where, sort, limit, offset, include, scope, count = true } = JSON.parse(asked) as Request
    if (included !== `${include}`) rows = new Rows(include)
    included = `${include}`
    return { where, sort, limit, offset, include, scope, count }
  }

  return {
    read: () => state,
    ask(request: string) {
      asked = request
      query?.update(options())
    },
    subscribe(changed: () => void) {
      const opened = (table.model as unknown as Model).query(options())
      query = opened
      const stop = opened.subscribe(({ records, count, countIsExact, loading, error }) => {
        const shown = withRows
          ? {
              records: reuse(
                state.records,
                records.map((record) => rows.of(record)),
              ),
              count,
              countIsExact,
            }
          : {}
        state = stable(state, { ...state, ...shown, loading, error, asked })
        changed()
      })
      return () => {
        stop()
        query = undefined
        afterRemount(opened.close)
      }
    },
  }
}

export const NO_RECORD = {
  record: undefined as Attributes | undefined,
  loading: true,
  error: undefined as LiveRecordError | undefined,
}

/** One record, followed by id for as long as React subscribes. */
export function recordView(table: Table, id: Id | null | undefined) {
  const rows = new Rows([])
  let state = NO_RECORD
  let answered = id === null || id === undefined
  let error: LiveRecordError | undefined

  return {
    read() {
      const stored = id === null || id === undefined ? undefined : table.all[id]
      state = stable(state, { record: stored && rows.of(stored), loading: !answered && !stored, error })
      return state
    },
    subscribe(changed: () => void) {
      if (id === null || id === undefined) return () => {}
      const stop = table.store.listeners.add(changed)
      const release = follow(table, id, (_, refusal) => {
        answered = true
        error = refusal
        changed()
      })
      return () => {
        stop()
        afterRemount(release)
      }
    },
  }
}
