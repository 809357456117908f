import { createListeners, guarded, type Listeners, type Report } from '../listeners.js'
import type { Change, ClientOptions } from '../types/client.js'
import { getOrAdd, noop } from '../values.js'
import { baseOf, type Entry, forgetIfUnused, inQuery, isClaimed, type Stored } from './entry.js'
import { confirm, fireStep, plan, type Step, take } from './step.js'
import { type Constructor, Table } from './table.js'
import { createTemporaryIds, type TemporaryIds } from './temporary-ids.js'

type Task = () => void

/**
 * A query, as the store sees it: it brings its result up to date, and returns those who must be told. `relinked` has
 * the ids of the records that entered or left the store, or whose foreign keys changed.
 */
export type View = (changed: Set<Stored>, relinked: Map<Table, Set<string>>) => Iterable<Task>

/** The records that the application sees. Changes to entries stay unseen until `commit` shows them all at once. */
export interface Store {
  readonly report: Report
  readonly options: ClientOptions
  readonly tables: Map<string, Table>
  readonly ids: TemporaryIds
  readonly views: Set<View>
  /** The views that the next commit must bring up to date, whatever its records. */
  readonly stale: Set<View>
  /** Detached entries that the next commit attaches if a query holds them. */
  readonly loose: Set<Entry>
  readonly listeners: Listeners<readonly Change[]>
  /** To run with the next commit, while the store is wholly old. */
  readonly sooner: Task[]
  /** To run with the next commit, after the records' callbacks. */
  readonly later: Task[]
  /** While this is set, `commit` only notes that there is something to show. */
  planning?: boolean
  /** Has the server told of a change in whether the entry should be followed. */
  review(entry: Entry): void
  table(name: string): Table
  touch(entry: Entry): void
  attach(entry: Entry): void
  /** Lets a record go if nothing holds it, without waiting for the server to say so. */
  loosen(entry: Entry): void
  /** What a before-callback changes makes a transaction of its own, after this one. */
  commit(withCallbacks?: boolean): void
}

export function createStore(options: ClientOptions, report: Report, modelFor: (table: Table) => Constructor): Store {
  const dirty = new Set<Entry>()
  const announcements: Task[] = []
  const run = (tasks: Iterable<Task>) => {
    for (const task of tasks) guarded(report, task)
  }
  let again = false
  /** A record with writes was touched, so each query must place its pending records anew. */
  let placeAnew = false

  function touch(entry: Entry) {
    dirty.add(entry)
    if (entry.writes.length) placeAnew = true
  }

  function attach(entry: Entry) {
    if (entry.detached && entry.server) entry.local = undefined
    entry.detached = false
    touch(entry)
  }

  function loosen(entry: Entry) {
    dirty.add(entry)
    if (entry.detached || isClaimed(entry) || (entry.server && inQuery(entry))) return
    entry.local = entry.kept ? baseOf(entry) : undefined
    entry.detached = true
    entry.cause = 'released'
    store.loose.add(entry)
  }

  function commit(withCallbacks = true) {
    again = true
    if (store.planning) return
    const announcing = announcements.length > 0
    store.planning = true
    for (let loud = withCallbacks; again; loud = true) {
      again = false
      transact(loud)
    }
    store.planning = false
    // A commit from within a callback waits its turn, so that everyone hears of transactions in order.
    if (announcing) return
    run(announcements)
    announcements.length = 0
  }

  function transact(withCallbacks: boolean) {
    for (const entry of store.loose) if (entry.server && entry.detached && inQuery(entry)) attach(entry)
    store.loose.clear()
    const entries = [...dirty]
    // Leavers go first, since another record may take the id of one.
    const steps = entries.flatMap((entry) => plan(entry) ?? []).sort((a, b) => +!!a.after - +!!b.after)
    const before = store.sooner.splice(0)
    const after = store.later.splice(0)
    dirty.clear()

    for (const step of steps) {
      if (!withCallbacks) step.events = []
      if (step.after) step.entry.table.learn(step.after)
      if (step.after && !step.before) step.record.attributes = step.after
    }
    run(before)
    for (const step of steps) fireStep('before', step)

    const watchers = show(steps, entries)

    const changes = steps.map(({ entry, record, before, after, cause }) => {
      return { model: entry.table.name, id: (after ?? before)?.id, record, before, after, cause } as Change
    })
    announcements.push(() => {
      if (changes.length) store.listeners.emit(changes)
      for (const step of steps) fireStep('after', step)
      run([...after, ...watchers])
    })
  }

  /** Takes the steps, and brings the queries up to date. Returns those who must be told. */
  function show(steps: Step[], entries: Entry[]): Set<Task> {
    const changed = new Set<Stored>()
    const relinked = new Map<Table, Set<string>>()
    for (const step of steps) {
      const { entry } = step
      const relinks = take(step)
      // No query shows a record that was let go, so closing one query costs nothing for each of the others.
      if (step.cause === 'released' && !inQuery(entry)) continue
      changed.add(step.record)
      if (relinks)
        getOrAdd(relinked, entry.table, () => new Set())
          .add(`${entry.id}`)
          .add(entry.clientKey)
    }
    for (const entry of entries) {
      forgetIfUnused(entry)
      if (confirm(entry)) changed.add(entry.record)
    }
    const due = changed.size || placeAnew ? store.views : store.stale
    // What a before-callback has touched is still to be shown.
    placeAnew &&= again
    return new Set([...due].flatMap((view) => [...view(changed, relinked)]))
  }

  const store: Store = {
    report,
    options,
    tables: new Map(),
    ids: createTemporaryIds(),
    views: new Set(),
    stale: new Set(),
    loose: new Set(),
    listeners: createListeners(report),
    sooner: [],
    later: [],
    review: noop,
    table: (name) =>
      getOrAdd(store.tables, name, () => {
        const table = new Table(store, name)
        table.model = modelFor(table)
        return table
      }),
    touch,
    attach,
    loosen,
    commit,
  }
  return store
}
