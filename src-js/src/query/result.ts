import type { LiveRecordError } from '../error.js'
import type { Entry, Stored } from '../store/entry.js'
import type { Step } from '../store/step.js'
import type { View } from '../store/store.js'
import { entryOf, type Table } from '../store/table.js'
import { listing, type Operation } from '../sync/batch.js'
import type { Session, Source } from '../sync/session.js'
import type { Association, Id } from '../types/schema.js'
import { placePending } from './placement.js'
import type { Request } from './request.js'

export interface Snapshot {
  records: Stored[]
  count: number
  countIsExact: boolean
  loading: boolean
  error?: LiveRecordError
}

/** One subscription on the server, shared by all equal queries. */
export class Result implements Source, View {
  readonly sid: number
  answered = false
  /** Replaced by a commit, never before it. */
  snapshot: Snapshot = { records: [], count: 0, countIsExact: false, loading: true }
  readonly #users = new Set<() => void>()
  readonly #session: Session
  readonly #table: Table
  readonly #request: Request
  readonly #includedModels = new Set<Table>()
  #members: Id[] = []
  readonly #keys = new Set<string>()
  #count = 0
  #countIsExact = false
  #error: LiveRecordError | undefined
  /** The records on show, and those included from them. */
  #reach = new Set<Stored>()
  #stale = true

  constructor(
    session: Session,
    table: Table,
    request: Request,
    /** Stops new queries from sharing this one. */
    readonly dropped: () => void,
  ) {
    this.#session = session
    this.#table = table
    this.#request = request
    this.sid = ++session.lastSid
    session.add(this)
  }

  get active(): boolean {
    return this.#users.size > 0
  }

  /** Returns the function that lets go. The server hears of that only if nobody takes hold again in this tick. */
  hold(user: () => void): () => void {
    const { store } = this.#table
    if (!this.active) {
      this.#stale = true
      store.views.add(this)
      if (this.answered || this.#table.pending.size) store.commit(false)
    }
    this.#users.add(user)
    return () => {
      if (!this.#users.delete(user) || this.active) return
      store.views.delete(this)
      this.#loosen()
      this.#session.schedule()
      store.commit()
    }
  }

  #loosen(members = this.#members): void {
    const { store } = this.#table
    for (const id of members) store.loosen(this.#table.entry(id))
    for (const table of this.#includedModels) for (const entry of table.byId.values()) store.loosen(entry)
  }

  mayHold(entry: Entry): boolean {
    return this.#includedModels.has(entry.table) || (entry.table === this.#table && this.#keys.has(`${entry.id}`))
  }

  open(): Operation[] {
    return [['open', this.sid, this.#request], ...listing('members', this.sid, this.#members)]
  }

  apply([name, , first, second]: Operation): void {
    this.#stale = true
    if (name === 'count') {
      this.#count = first
      this.#countIsExact = second !== false
    }
    if (name === 'splice') this.#splice(first, second)
    if (name !== 'ready') return
    const { store } = this.#table
    this.answered = true
    this.#error = undefined
    for (const [model, associations] of Object.entries<Record<string, Association>>(first ?? {})) {
      for (const [name, association] of Object.entries(associations)) {
        store.table(model).associate(name, association)
        this.#includedModels.add(store.table(association.model))
      }
    }
  }

  #splice(removed: Id[], runs: [number, Id[]][]): void {
    for (const id of removed) this.#keys.delete(`${id}`)
    if (removed.length) this.#members = this.#members.filter((id) => this.#keys.has(`${id}`))
    for (const [index, ids] of runs) {
      // Spreading a long list would overflow the stack.
      if (ids.length < 1000) this.#members.splice(index, 0, ...ids)
      else this.#members = this.#members.concat(ids, this.#members.splice(index))
      for (const id of ids) {
        this.#keys.add(`${id}`)
        // It may have been destroyed locally, which lasts only until the server names it again.
        const entry = this.#table.byId.get(`${id}`)
        if (entry?.detached) this.#table.store.loose.add(entry)
      }
    }
  }

  fail(error: LiveRecordError): void {
    if (this.#error?.code === error.code) return
    const members = this.#members
    this.#members = []
    this.#keys.clear()
    this.#loosen(members)
    this.#count = 0
    this.#countIsExact = false
    this.#error = error
    this.answered = false
    this.#stale = true
    this.dropped()
  }

  refresh(steps: Step[]): Iterable<() => void> {
    const [old, oldReach] = [this.snapshot, this.#reach]
    const table = this.#table
    if (this.#stale || table.pending.size || steps.some((step) => step.relinked && this.mayHold(step.entry))) {
      this.#rebuild()
    }
    const touched = steps.some(({ record }) => oldReach.has(record) || this.#reach.has(record))
    return touched || old !== this.snapshot ? this.#users : []
  }

  #rebuild(): void {
    const table = this.#table
    const old = this.snapshot
    const error = this.#error
    const loading = !this.answered && !error
    let records = this.#members.flatMap((id) => table.all[id] ?? [])
    const added = error ? 0 : placePending(table, this.#request, this.#keys, records)
    // Without a count from the server, the window itself shows how many matches there are at least.
    const count =
      this.#request.count === false
        ? records.length && this.#request.offset + records.length
        : Math.max(this.#count + added, 0)
    const countIsExact = this.#countIsExact
    if (records.length === old.records.length && records.every((record, at) => record === old.records[at])) {
      records = old.records
    }
    const next: Snapshot = { records, count, countIsExact, loading, error }
    if (Object.entries(next).some(([name, value]) => value !== old[name as keyof Snapshot])) this.snapshot = next
    // The commit that ends the last write must undo its placement too.
    this.#stale = table.pending.size > 0
    this.#reach = new Set(records)
    for (const path of this.#request.include) {
      let level = records
      for (const name of path.split('.')) {
        level = [...new Set(level.flatMap((record) => entryOf(record).table.related(record, name)))]
        for (const record of level) this.#reach.add(record)
      }
    }
  }
}
