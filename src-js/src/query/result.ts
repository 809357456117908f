import type { LiveRecordError } from '../error.js'
import type { Stored } from '../store/entry.js'
import type { View } from '../store/store.js'
import { entryOf, type Table } from '../store/table.js'
import { listing } from '../sync/batch.js'
import type { Session, Source } from '../sync/session.js'
import type { Association, Id } from '../types/schema.js'
import { leavesOf, overlap } from '../values.js'
import { placePending } from './placement.js'
import type { Request } from './request.js'
import { withoutUnknownIds } from './unknown-ids.js'

export interface Snapshot {
  records: Stored[]
  count: number
  countIsExact: boolean
  loading: boolean
  stale: boolean
  error?: LiveRecordError
}

/** One subscription on the server, shared by all equal queries. */
export interface Result extends Source {
  readonly request: Request
  /** The ids that the server has named, in order. */
  members(): readonly Id[]
  /** Its answer came from storage, and the server has yet to give its own. */
  stale: boolean
  /** Replaced by a commit, never before it. */
  snapshot: Snapshot
  /** A temporary id in the request has its real id now. This keeps what it shows until the query for that is ready. */
  superseded?: boolean
  /** Returns the function that lets go. The server hears of that only if nobody takes hold again in this tick. */
  hold(user: () => void): () => void
}

/** `dropped` stops new queries from sharing this one. */
export function createResult(session: Session, table: Table, request: Request, dropped: () => void): Result {
  const { store } = table
  const { ids, views } = store
  const hasUnknownIds = leavesOf(request).some(ids.isUnknown)
  const users = new Set<() => void>()
  const includedModels = new Set<Table>()
  const keys = new Set<string>()
  let members: Id[] = []
  let count = 0
  let countIsExact = false
  let error: LiveRecordError | undefined
  /** The records on show, and those included from them. */
  let reach = new Set<Stored>()
  let placedPending = false

  function markStale() {
    if (views.has(view)) store.stale.add(view)
  }

  /** Counts this query as a holder of its records, or with -1 no longer. */
  function holdAll(change: number) {
    for (const id of members) table.hold(id, change)
    for (const included of includedModels) included.include(change)
  }

  function loosen(released: Id[]) {
    for (const id of released) store.loosen(table.entry(id))
  }

  function splice(removed: Id[], runs: [number, Id[]][]) {
    const change = +views.has(view)
    for (const id of removed) if (keys.delete(`${id}`)) table.hold(id, -change)
    if (removed.length) members = members.filter((id) => keys.has(`${id}`))
    for (const [index, run] of runs) {
      // Spreading a long list would overflow the stack.
      if (run.length < 1000) members.splice(index, 0, ...run)
      else members = members.concat(run, members.splice(index))
      for (const id of run) {
        keys.add(`${id}`)
        table.hold(id, change, true)
      }
    }
  }

  function rebuild() {
    const old = result.snapshot
    const loading = !result.answered && !error
    let records = members.flatMap((id) => table.all[id] ?? [])
    const added = error ? 0 : placePending(table, request, keys, records)
    if (records.length === old.records.length && records.every((record, at) => record === old.records[at])) {
      records = old.records
    }
    // Without a count from the server, the window itself shows how many matches there are at least.
    const total = request.count === false ? records.length && request.offset + records.length : count + added
    const next: Snapshot = { records, count: total, countIsExact, loading, stale: result.stale, error }
    if (Object.entries(next).some(([name, value]) => value !== old[name as keyof Snapshot])) result.snapshot = next
    // The commit that ends the last write must undo its placement too.
    placedPending = table.pending.size > 0
    reach = new Set(records)
    for (const path of request.include) {
      let level = records
      for (const name of path.split('.')) {
        level = [...new Set(level.flatMap((record) => entryOf(record).table.related(record, name)))]
        for (const record of level) reach.add(record)
      }
    }
  }

  const view: View = (changed, relinked) => {
    const old = result.snapshot
    const oldReach = reach
    const superseded = hasUnknownIds && !result.superseded && ids.resolve(request) !== request
    if (superseded) {
      result.superseded = true
      splice(members, [[0, old.records.map((record) => entryOf(record).id)]])
      count = old.count
    }
    if (
      store.stale.delete(view) ||
      superseded ||
      placedPending ||
      table.pending.size ||
      overlap(keys, relinked.get(table)) ||
      [...includedModels].some((included) => relinked.has(included))
    ) {
      rebuild()
    }
    return superseded || old !== result.snapshot || overlap(reach, changed) || overlap(oldReach, changed) ? users : []
  }

  const result: Result = {
    sid: ++session.lastSid,
    snapshot: { records: [], count, countIsExact, loading: true, stale: false },
    request,
    members: () => members,
    stale: false,
    dropped,
    hold(user) {
      if (!result.active) {
        result.active = true
        views.add(view)
        markStale()
        holdAll(1)
        if (result.answered || table.pending.size) store.commit(false)
      }
      users.add(user)
      return () => {
        if (!users.delete(user) || users.size) return
        result.active = false
        views.delete(view)
        store.stale.delete(view)
        holdAll(-1)
        loosen(members)
        session.review(result)
        store.commit()
      }
    },
    open() {
      const sent = hasUnknownIds ? { ...request, where: withoutUnknownIds(request.where, ids.isUnknown) } : request
      if (result.superseded || ids.waits(sent)) return
      return [['open', result.sid, sent], ...listing('members', result.sid, members)]
    },
    apply([name, , first, second]) {
      if (result.superseded) return
      markStale()
      if (name === 'count') {
        count = first
        countIsExact = second !== false
      }
      if (name === 'splice') splice(first, second)
      if (name !== 'ready') return
      result.answered = true
      error = undefined
      for (const [model, associations] of Object.entries<Record<string, Association>>(first ?? {})) {
        for (const [name, association] of Object.entries(associations)) {
          const included = store.table(association.model)
          store.table(model).associate(name, association)
          if (result.active && !includedModels.has(included)) included.include(1)
          includedModels.add(included)
        }
      }
    },
    fail(refusal) {
      if (error?.code === refusal.code) return
      result.empty()
      error = refusal
      dropped()
    },
    empty() {
      const released = members
      splice(released, [])
      loosen(released)
      count = 0
      countIsExact = result.answered = false
      error = undefined
      markStale()
    },
  }
  session.review(result)
  return result
}
