import { around, asOneCommit, onApplied } from '../extend.js'
import type { Parts } from '../parts.js'
import type { Operation } from '../sync/batch.js'
import { createCarrier, membersOf } from '../transactions/carrier.js'
import type { Gathering } from '../transactions/gather.js'
import { gathererOf } from '../transactions/transactions.js'
import { noop } from '../values.js'
import type { Write } from '../writes/write.js'
import type { StoredWrite } from './format.js'
import { InheritedWriteError } from './inherited-write-error.js'
import type { Journal } from './journal.js'

const ACTIONS = { POST: 'insert', PATCH: 'save', DELETE: 'remove' } as const

/** Returns the function that makes the stored writes of a page that is gone this page's own. */
export function createInheritance(parts: Parts, journal: Journal): (stored: StoredWrite[]) => void {
  const { store, writes, outbox, viewer } = parts
  /** Inserts that their first page had sent. The server tells that page of their rows, and not this one. */
  const unsure = new Set<Write>()
  /** When the replica last gained a record, by model. */
  const gainedAt = new Map<string, number>()
  /** A viewer's first commit is held back until the receipts of such inserts are known. Later ones are not. */
  let isFirstCommit = true

  around(viewer, 'set', (set) => (tag) => {
    isFirstCommit ||= tag !== viewer.tag
    set(tag)
  })

  /** A new record may be the row of an unsure insert, which therefore leaves the page until its answer comes. */
  onApplied(parts, (transaction: Operation[]) => {
    const gained = new Set<string>()
    for (const [name, model, , attributes] of transaction) {
      if (name === 'put' && !store.table(model).all[attributes.id]) gained.add(model)
    }
    for (const model of gained) gainedAt.set(model, Date.now())
    for (const write of unsure) {
      if (write.replied || write.landed || !writes.all.has(write)) unsure.delete(write)
      else if (!isFirstCommit && gained.has(write.entry.table.name)) conceal(write)
    }
    if (isFirstCommit) store.sooner.push(() => (isFirstCommit = false))
  })

  function conceal(write: Write) {
    write.shown = undefined
    store.touch(write.entry)
  }

  function revive({ method, model, version, id, temporary, body }: StoredWrite['writes'][number]): Write {
    const gathering: Gathering = { kind: 'transaction', writes: [], outcome: new Promise(noop) }
    const table = store.table(model)
    table.version ??= version
    if (temporary && !store.ids.real.has(id)) {
      store.ids.waiting.add(id)
      store.ids.real.set(id, id)
    }
    gathererOf(parts).run(gathering, () => writes.write(table.entry(id), method, body))
    // A new write would name the version that this page has, which the author never saw.
    return Object.assign(gathering.writes[0] as Write, { body, shown: body })
  }

  function take(stored: StoredWrite) {
    const { key, sentAt, applied } = stored
    const members = stored.writes.map(revive)
    const write = stored.transaction ? createCarrier(store, key, members, noop) : (members[0] as Write)
    write.key = key
    if (stored.author) write.author = { tag: stored.author }
    for (const member of members) {
      member.parked = !!stored.author && (stored.author !== viewer.tag || viewer.caller === '')
      if (member.parked) writes.display(member)
      if (applied) member.accepted({ id: member.entry.id, record: null })
      if (applied || sentAt === undefined || member.method !== 'POST') continue
      member.failures = 1
      unsure.add(member)
      if ((gainedAt.get(member.entry.table.name) ?? -1) >= sentAt) conceal(member)
    }
    journal.add(write, stored)
    if (applied) return

    const described = stored.writes.map(({ method, model, id, body }) => {
      return { action: ACTIONS[method], model, id, attributes: body }
    })
    around(write, 'reject', (reject) => (error) => {
      reject(error)
      if (error.code !== 'closed') store.later.push(() => store.report(new InheritedWriteError(error, described)))
    })
    outbox.queue.add(write)
  }

  /** Puts the writes that this page has not sent yet in the order in which they were made. */
  function reorder() {
    const unsent = [...journal.all].filter(({ started, write }) => !started && outbox.queue.has(write))
    for (const kept of unsent.sort((a, b) => a.madeAt - b.madeAt)) {
      moveToEnd(journal.all, kept)
      moveToEnd(outbox.queue, kept.write)
      for (const member of membersOf(kept.write)) {
        moveToEnd(writes.all, member)
        if (!member.parked) writes.display(member, true)
      }
    }
    journal.reorderings++
  }

  return (stored) => {
    asOneCommit(store, () => {
      for (const each of stored.sort((a, b) => a.madeAt - b.madeAt)) take(each)
      reorder()
    })
    outbox.next()
  }
}

function moveToEnd<T>(set: Set<T>, item: T): void {
  set.delete(item)
  set.add(item)
}
