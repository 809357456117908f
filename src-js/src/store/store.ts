import { guarded, Listeners, type Report } from '../listeners.js'
import type { Change } from '../types/client.js'
import { getOrAdd } from '../values.js'
import type { Entry } from './entry.js'
import { plan, type Step, take } from './step.js'
import { type Constructor, Table } from './table.js'

type Task = () => void

/** A query, as the store sees it. */
export interface View {
  /** Errs towards yes: the server's `release` has the last word. */
  mayHold(entry: Entry): boolean
  /** Brings the result up to date, and returns those who must be told. */
  refresh(steps: Step[]): Iterable<Task>
}

export const stores = new WeakMap<object, Store>()
export const storeOf = (client: object) => stores.get(client) as Store

/** The records that the application sees. Changes to entries stay unseen until `commit` shows them all at once. */
export class Store {
  readonly tables = new Map<string, Table>()
  readonly views = new Set<View>()
  readonly listeners: Listeners<readonly Change[]>
  /** Detached entries that are still in the replica, so that a query may take them up again. */
  readonly loose = new Set<Entry>()
  /** To run with the next commit, while the store is wholly old. */
  readonly sooner: Task[] = []
  /** To run with the next commit, after the records' callbacks. */
  readonly later: Task[] = []
  /** Has the server told of a change in whether the entry should be followed. */
  review!: (entry: Entry) => void
  /** The `count` option of queries that give none. */
  defaultCount: boolean | number = true
  readonly #dirty = new Set<Entry>()
  readonly #announcements: Task[] = []
  readonly #modelFor: (table: Table) => Constructor
  #planning = false
  #again = false

  constructor(
    readonly report: Report,
    modelFor: (table: Table) => Constructor,
  ) {
    this.listeners = new Listeners(report)
    this.#modelFor = modelFor
  }

  table(name: string): Table {
    return getOrAdd(this.tables, name, () => {
      const table = new Table(this, name)
      table.model = this.#modelFor(table)
      return table
    })
  }

  touch(entry: Entry): void {
    this.#dirty.add(entry)
  }

  inQuery(entry: Entry): boolean {
    for (const view of this.views) if (view.mayHold(entry)) return true
    return false
  }

  attach(entry: Entry): void {
    if (entry.detached && entry.server) entry.local = undefined
    entry.detached = false
    this.touch(entry)
  }

  /** Lets a record go if nothing holds it, without waiting for the server to say so. */
  loosen(entry: Entry): void {
    this.touch(entry)
    if (entry.detached || entry.claimed || (entry.server && this.inQuery(entry))) return
    entry.local = entry.kept ? entry.base : undefined
    entry.detached = true
    entry.cause = 'released'
    this.loose.add(entry)
  }

  forgetIfUnused(entry: Entry): void {
    if (entry.shown || entry.server || entry.local || entry.claimed || entry.sent) return
    if (entry.table.byId.get(`${entry.id}`) === entry) entry.table.byId.delete(`${entry.id}`)
  }

  /** Fires the model's callbacks, then the record's. Returns whether there were any. */
  fire(entry: Entry, name: string, ...values: unknown[]): boolean {
    const heard = entry.table.hooks.fire(this.report, name, entry.record, values)
    return entry.hooks?.fire(this.report, name, entry.record, values) || heard
  }

  /** What a before-callback changes makes a transaction of its own, after this one. */
  commit(withCallbacks = true): void {
    this.#again = true
    if (this.#planning) return
    const announcing = this.#announcements.length > 0
    this.#planning = true
    for (let loud = withCallbacks; this.#again; loud = true) {
      this.#again = false
      this.#transact(loud)
    }
    this.#planning = false
    // A commit from within a callback waits its turn, so that everyone hears of transactions in order.
    if (announcing) return
    for (const task of this.#announcements) guarded(this.report, task)
    this.#announcements.length = 0
  }

  #transact(withCallbacks: boolean): void {
    for (const entry of this.loose) {
      if (entry.server && entry.detached && this.inQuery(entry)) this.attach(entry)
      if (!entry.server || !entry.detached) this.loose.delete(entry)
    }
    const dirty = [...this.#dirty]
    // Leavers go first, since another record may take the id of one.
    const steps = dirty.flatMap((entry) => plan(entry) ?? []).sort((a, b) => +!!a.after - +!!b.after)
    const [before, after] = [this.sooner.splice(0), this.later.splice(0)]
    this.#dirty.clear()

    for (const step of steps) {
      if (!withCallbacks) step.events = []
      if (step.after) step.entry.table.learn(step.after)
      if (step.after && !step.before) step.record.attributes = step.after
    }
    for (const task of before) guarded(this.report, task)
    for (const step of steps) this.#fireStep('before', step)

    for (const step of steps) take(step)
    for (const entry of dirty) this.forgetIfUnused(entry)
    const watchers = new Set([...this.views].flatMap((view) => [...view.refresh(steps)]))

    const changes = steps.map(({ entry, record, before, after, cause }) => {
      return { model: entry.table.name, id: (after ?? before)?.id, record, before, after, cause } as Change
    })
    this.#announcements.push(() => {
      if (changes.length) this.listeners.emit(changes)
      for (const step of steps) this.#fireStep('after', step)
      for (const task of [...after, ...watchers]) guarded(this.report, task)
    })
  }

  #fireStep(phase: string, { entry, record, events, changes }: Step): void {
    const idle = record.changes
    record.changes = changes ?? idle
    for (const event of events) this.fire(entry, `${phase}:${event}`)
    record.changes = idle
  }
}
