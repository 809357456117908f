import { LiveRecordError } from '../error.js'
import { createListeners } from '../listeners.js'
import { Outcome } from '../outcome.js'
import type { Table } from '../store/table.js'
import type { Session } from '../sync/session.js'
import type { Query, QueryOptions } from '../types/query.js'
import { getOrAdd } from '../values.js'
import { toRequest } from './request.js'
import { createResult, type Result, type Snapshot } from './result.js'

function share(session: Session, table: Table, options: QueryOptions): Result {
  const { results } = table
  const request = table.store.ids.resolve(toRequest(table, options))
  const key = JSON.stringify(request)
  const result: Result = getOrAdd(results, key, () =>
    createResult(session, table, request, () => results.get(key) === result && results.delete(key)),
  )
  return result
}

/** The application's handle on a shared result. */
export function openQuery(session: Session, table: Table, initial: QueryOptions): Query {
  const listeners = createListeners<Query>(table.store.report)
  const outcome = new Outcome()
  /** The result that was asked for last, and until that is ready the one on show. */
  const held = new Map<Result, () => void>()
  let options: QueryOptions = {}
  let latest: Result
  let shown: Result | undefined
  let reported: LiveRecordError | undefined
  let closed: Snapshot | undefined

  const snapshot = () => closed ?? (latest.snapshot.loading && shown ? shown : latest).snapshot

  function letGo(kept?: Result) {
    for (const [result, release] of [...held]) {
      if (kept && (result === kept || result === shown)) continue
      held.delete(result)
      release()
    }
  }

  function settle() {
    const { loading, error } = latest.snapshot
    if (!loading) {
      shown = latest
      if (outcome.pending || error !== reported) outcome.settle(error)
      reported = error
    }
    letGo(latest)
  }

  function changed() {
    if (closed) return
    // A temporary id in the options makes it another query once the real id is known.
    if (latest.superseded) {
      shown ??= latest
      ask({})
    }
    settle()
    listeners.emit(query)
  }

  /** Returns whether that is a different query. */
  function ask(changes: QueryOptions): boolean {
    const result = share(session, table, { ...options, ...changes })
    options = { ...options, ...changes }
    if (result === latest) return false
    latest = result
    outcome.reset()
    if (!held.has(result)) held.set(result, result.hold(changed))
    settle()
    return true
  }

  const query: Query = {
    get ready() {
      return outcome.promise
    },
    get records() {
      return snapshot().records as never
    },
    get count() {
      return snapshot().count
    },
    get countIsExact() {
      return snapshot().countIsExact
    },
    get loading() {
      return !closed && latest.snapshot.loading
    },
    get stale() {
      return snapshot().stale
    },
    get error() {
      return snapshot().error
    },
    onChange: listeners.add,
    subscribe(listener) {
      listener(query)
      return listeners.add(listener)
    },
    update(changes) {
      if (!closed && ask(changes as QueryOptions)) listeners.emit(query)
      return outcome.promise
    },
    loadMore: (count) => query.update({ limit: (options.limit ?? Infinity) + count }),
    close() {
      closed ??= snapshot()
      if (outcome.pending) outcome.settle(new LiveRecordError('closed'))
      const { keepWarm } = table.store.options
      // In Node the timer must not keep a program from ending.
      if (keepWarm) Object(setTimeout(() => letGo(), keepWarm)).unref?.()
      else letGo()
    },
  }
  ask(initial)
  return query
}
