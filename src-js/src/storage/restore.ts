import { around, asOneCommit, onApplied } from '../extend.js'
import type { Parts } from '../parts.js'
import type { Result } from '../query/result.js'
import type { Entry } from '../store/entry.js'
import { receive, release } from '../sync/replica.js'
import type { Source } from '../sync/session.js'
import type { Id } from '../types/schema.js'
import { type Attributes, leavesOf } from '../values.js'
import { Copy } from './copy.js'
import type { Device } from './device.js'
import type { StoredQuery } from './format.js'
import type { Records } from './records.js'

const isResult = (source: Source): source is Result => 'snapshot' in source

/**
 * Gives each new query its stored answer, and has it copied from then on.
 *
 * Stored records go into the replica, so the next greeting lists them and the server sends only what has changed. A
 * query that opens later is answered in full. Until then its records are on loan: the server does not know that the
 * client has them, and would never take them back.
 */
export function restoreQueries(
  parts: Parts,
  device: Device,
  records: Records,
  started: Promise<void>,
  save: () => void,
) {
  const { store, session, viewer } = parts
  const loans = new Map<Result, Map<Entry, Attributes>>()
  const known = new WeakSet<Result>()
  let waiting: [Result, Copy][] = []
  let restoring = started

  function watch(result: Result) {
    const copy = new Copy(store.table(result.request.model), result, `${session.name}.${result.sid}`)
    records.copies.set(result, copy)

    around(result, 'open', (open) => () => {
      loans.delete(result)
      return open()
    })
    around(result, 'apply', (apply) => (operation) => {
      // The server has not been told these members, so its answer starts from none.
      if (result.stale && loans.has(result)) apply(['splice', result.sid, result.members(), []])
      result.stale = false
      copy.hear(operation)
      apply(operation)
    })
    around(result, 'empty', (empty) => () => {
      result.stale = false
      copy.forget()
      empty()
    })
    around(result, 'fail', (fail) => (error) => {
      if (!/^(closed|server_error)$/.test(error.code)) records.doom(copy.request)
      fail(error)
      save()
    })
    if (waiting.push([result, copy]) === 1) restoring = restoring.then(restoreWaiting).catch(device.giveUp)
  }

  /** The queries of one tick are shown in one commit. Where two have a record, the one that was stored later wins. */
  async function restoreWaiting() {
    const usedAt = ([, { request }]: [Result, Copy]) => device.catalog.queries[request]?.usedAt ?? 0
    const listed = waiting.filter(usedAt).sort((a, b) => usedAt(b) - usedAt(a))
    waiting = []
    if (!listed.length || device.keeps === 'nothing') return
    const found = await Promise.all(listed.map(([, { request }]) => records.read(request)))
    asOneCommit(store, () => {
      for (const [at, [result, { request }]] of listed.entries()) {
        const stored = found[at]
        const isOwn = stored?.viewer === viewer.tag && viewer.caller === viewer.tag
        const isDue = result.active && !result.answered && !result.snapshot.error
        if (stored && isOwn && isDue && !records.isVoid(request, stored.rows)) restore(result, stored)
      }
    })
    if (found.includes(undefined)) save()
  }

  function restore(result: Result, { members, rows, count, countIsExact, associations, orderings }: StoredQuery) {
    const { sid, request } = result
    const table = store.table(request.model)
    const loan = new Map<Entry, Attributes>()
    for (const [model, stamp, attributes] of rows) {
      const entry = store.table(model).entry(attributes.id as Id)
      // What the server or the page has said of a record is newer.
      if (!entry.server && !entry.local && !entry.live) receive(store, model, stamp, attributes, true)
      const lent = entry.server === attributes || [...loans.values()].some((other) => isLent(entry, other))
      if (lent) loan.set(entry, entry.server as Attributes)
    }
    table.orderings = { ...orderings, ...table.orderings }
    result.apply(['splice', sid, [], [[0, members]]])
    result.apply(['count', sid, count, countIsExact])
    result.apply(['ready', sid, associations])
    result.stale = true
    loans.set(result, loan)
  }

  const isLent = (entry: Entry, loan: Map<Entry, Attributes>) => !!entry.server && loan.get(entry) === entry.server

  /** Takes back what the server has not sent itself, once a query is answered or gone. */
  function endLoans() {
    for (const [result, loan] of loans) {
      if (result.stale && session.sources.has(result.sid)) continue
      loans.delete(result)
      const others = [...loans.values()]
      for (const entry of loan.keys()) {
        if (!isLent(entry, loan) || others.some((other) => isLent(entry, other))) continue
        release(store, entry)
        entry.local = undefined
      }
    }
  }

  onApplied(parts, endLoans)
  around(session, 'review', (review) => (source) => {
    review(source)
    if (!isResult(source)) return
    if (known.has(source)) {
      records.closing(source)
      save()
      // The session drops the query in its next flush, unless it is taken hold of again.
      if (loans.has(source)) queueMicrotask(() => asOneCommit(store, endLoans))
    } else if (!leavesOf(source.request).some(store.ids.isUnknown)) {
      known.add(source)
      watch(source)
    }
  })

  return { whenRestored: () => restoring }
}
