import { LiveRecordError } from '../error.js'
import { follow } from '../model/follow.js'
import type { Request } from '../query/request.js'
import type { Store, View } from '../store/store.js'
import type { Table } from '../store/table.js'
import type { Model } from '../types/model.js'
import type { Query } from '../types/query.js'
import type { Id } from '../types/schema.js'
import { type Attributes, getOrAdd } from '../values.js'
import { Brake } from './brake.js'
import { Rows, reuse } from './rows.js'

/** `next`, or `previous` if it has the same fields, since React renders again for each new snapshot. */
function stable<T extends object>(previous: T, next: T): T {
  return (Object.keys(next) as (keyof T)[]).every((name) => next[name] === previous[name]) ? previous : next
}

const releases = new Map<Store, (() => void)[]>()

/**
 * Runs `release` a microtask later, so that StrictMode's second mount, or the next page's component, finds the records
 * in place. All that one render lets go of leaves in one transaction.
 */
function afterRemount(store: Store, release: () => void): void {
  getOrAdd(releases, store, () => {
    queueMicrotask(() => {
      const due = releases.get(store) ?? []
      releases.delete(store)
      store.planning = true
      for (const task of due) task()
      store.planning = false
      store.commit()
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
  let changed = () => {}

  function options() {
    const { where, sort, limit, offset, include, scope, count = true } = JSON.parse(asked) as Request
    return { where, sort, limit, offset, include, scope, count }
  }

  function currentRows() {
    return reuse(state.records, query?.records.map((record) => rows.of(record)) ?? [])
  }

  function publish() {
    if (!query) return
    const { count, countIsExact, loading, error } = query
    const shown = withRows ? { records: currentRows(), count, countIsExact } : {}
    state = stable(state, { ...state, ...shown, loading, error, asked })
    changed()
  }

  const brake = new Brake({
    ask(request) {
      asked = request
      query?.update(options())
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
    read(include: string) {
      if (include !== included) {
        included = include
        rows = new Rows(include ? include.split(',') : [])
        if (withRows && query) state = stable(state, { ...state, records: currentRows() })
      }
      return state
    },
    subscribe(listener: () => void) {
      const opened = (table.model as unknown as Model).query(options())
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

export const NO_RECORD = {
  record: undefined as Attributes | undefined,
  loading: true,
  error: undefined as LiveRecordError | undefined,
}

/** One record, followed by id for as long as React subscribes. */
export function recordView(table: Table, id: Id | null | undefined) {
  const { store } = table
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
      const stop = onAnyChange(store, changed)
      const release = follow(table, id, (_, refusal) => {
        answered = true
        error = refusal
        changed()
      })
      return () => {
        stop()
        afterRemount(store, release)
      }
    },
  }
}
