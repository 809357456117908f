import type { Viewer } from '../connection/viewer.js'
import type { LiveRecordError } from '../error.js'
import { observable } from '../listeners.js'
import { type Entry, inQuery, type Stored } from '../store/entry.js'
import { register } from '../store/identity.js'
import type { Store } from '../store/store.js'
import type { Table } from '../store/table.js'
import type { Session } from '../sync/session.js'
import type { PendingWrites } from '../types/client.js'
import type { Id } from '../types/schema.js'
import { type Attributes, leavesOf, noop, own, toWire } from '../values.js'
import { linkEntry } from './link.js'
import type { Outbox } from './outbox.js'
import type { Reply, Write } from './write.js'

export interface Writes {
  pending: PendingWrites
  /** In order. A write stays here after its verdict, until the replica contains it. */
  all: Set<Write>
  /** Puts a write on top of its record, or takes it off. */
  display(write: Write, shown?: boolean): void
  insert(table: Table, attributes: Attributes): Promise<Stored> & { record: Stored }
  write(entry: Entry, method: Write['method'], attributes: Attributes): Promise<Stored>
}

/** Optimistic writes: each is shown on top of the replica until the replica is known to contain it. */
export function createWrites(store: Store, session: Session, outbox: Outbox, viewer: Viewer): Writes {
  const { ids } = store
  const { queue } = outbox
  const writes = new Set<Write>()
  const [listening, emitCount] = observable(store.report, () => queue.size)
  let serial = 0

  const newKey = () => `${session.name}.${++serial}`

  function commit() {
    store.later.push(emitCount)
    store.commit()
  }

  function display(write: Write, shown?: boolean) {
    const { entry } = write
    const { pending } = entry.table
    store.touch(entry)
    entry.writes = entry.writes.filter((other) => other !== write).concat(shown ? write : [])
    if (entry.writes.length) pending.add(entry)
    else pending.delete(entry)
    if (shown) store.attach(entry)
    else store.loosen(entry)
  }

  function rewrite(write: Write, body: Attributes) {
    if (body === write.body) return
    write.body = body
    write.shown &&= body
    store.touch(write.entry)
  }

  function link(write: Write, id: Id) {
    const pending = write.entry
    store.touch(pending)
    if (write.method !== 'POST' || `${pending.id}` === `${id}`) return
    const real = linkEntry(pending, id)
    for (const other of writes) {
      if (other.entry === pending) other.entry = real
      if (other !== write && !other.replied) rewrite(other, ids.resolve(other.body))
    }
    // A feed may have waited for this id.
    session.schedule()
  }

  function accept(write: Write, { id, record }: Reply, stampBefore: unknown) {
    link(write, id)
    write.replied = true
    const { entry, body } = write
    const { version } = entry.table
    const next = version && record && { [version]: own(record, version) }
    // The replica may have moved past the reply, and a record never goes back.
    write.shown &&= record && entry.stamp === stampBefore ? record : { ...body, ...next }
    let earlier = true
    for (const other of writes) {
      if (other === write) earlier = false
      if (other.replied || other.entry !== entry || other.author.tag !== write.author.tag) continue
      if (next && own(other.body, version) === own(body, version)) rewrite(other, { ...other.body, ...next })
      if (earlier) supersede(other, write)
    }
    if (write.parked || (write.landed && (entry.server || write.method !== 'POST'))) finish(write)
    store.review(entry)
  }

  /** Takes from a stalled change what a later write has replaced, so that it cannot undo that if it succeeds after all. */
  function supersede(stalled: Write, { method, body }: Write) {
    const kept = Object.entries(stalled.body).filter(
      ([name]) => name === stalled.entry.table.version || (method !== 'DELETE' && own(body, name) === undefined),
    )
    rewrite(stalled, Object.fromEntries(kept))
    // The server refuses a known key with another body.
    stalled.key = newKey()
  }

  /** A refused insert takes with it the writes that name its temporary id. */
  function rollBack(write: Write, error: LiveRecordError) {
    const { entry, method } = write
    write.reject(error)
    finish(write)
    if (method !== 'POST' || entry.server) return
    entry.following = false
    entry.local = undefined
    const temporary = ids.waiting.delete(entry.id)
    for (const later of queue) {
      const orphaned = later.entry === entry || (temporary && leavesOf(later.body).includes(entry.id))
      if (orphaned && outbox.remove(later)) rollBack(later, error)
    }
    entry.cause = 'destroyed'
    store.later.push(...entry.watchers)
    session.schedule()
  }

  function finish(write: Write) {
    const { entry, method, replied, parked } = write
    writes.delete(write)
    // An inserted record that no query takes would otherwise vanish from under the application.
    if (method === 'POST' && replied && !parked && entry.server && !inQuery(entry)) entry.following = true
    if (method === 'DELETE' && replied && !entry.server) {
      entry.local = undefined
      entry.following = false
    }
    display(write)
  }

  function write(entry: Entry, method: Write['method'], attributes: Attributes): Promise<Stored> {
    const version = method === 'PATCH' && entry.table.version
    const body = ids.resolve(toWire({ ...(version && { [version]: own(entry.shown, version) }), ...attributes }))
    const { stamp } = entry
    return new Promise((resolve, reject) => {
      const write: Write = {
        key: newKey(),
        entry,
        method,
        body,
        shown: body,
        author: viewer.author(),
        failures: 0,
        strikes: 0,
        patience: 1,
        accepted(reply) {
          accept(write, reply, stamp)
          resolve(write.entry.record)
          commit()
        },
        reject,
        refused(error) {
          rollBack(write, error)
          commit()
        },
      }
      writes.add(write)
      display(write, true)
      outbox.add(write)
      // The connection tells who the author is, and whether the server is up.
      session.schedule()
      commit()
    })
  }

  session.writes = {
    passed: finish,
    wrote(key, id) {
      for (const write of writes) {
        if (write.key !== key) continue
        write.landed = true
        return link(write, id)
      }
    },
    doubts: (check) =>
      [...writes]
        .filter(
          (write) => write.method === 'POST' && !write.landed && (write.request || write.failures || write.replied),
        )
        .map((write) => {
          let unapplied = false
          if (!write.replied)
            outbox
              .inquire(write)
              .then(() => (unapplied = !write.replied), noop)
              .then(check)
          // It is in the replica when the server names its key, or has answered the question that follows its reply.
          return (transaction) =>
            unapplied ||
            !writes.has(write) ||
            transaction.some(
              ([name, subject, followed]) =>
                subject === write.key ||
                (/followed$/.test(name) && subject === write.entry.table.name && followed.includes(write.entry.id)),
            )
        }),
    park() {
      for (const write of writes) {
        if (write.author.tag === viewer.caller) continue
        write.parked = true
        if (write.replied) finish(write)
        else display(write)
      }
    },
    restore() {
      for (const write of writes) {
        if (write.author.tag !== viewer.tag) continue
        write.parked = false
        write.entry = register(write.entry.record)
        // Those that were not parked are shown anew too, so that a record's writes stay in order.
        display(write, true)
      }
    },
    resume: outbox.next,
  }

  return {
    pending: {
      ...listening,
      get count() {
        return queue.size
      },
    },
    insert(table, attributes) {
      // Sorts after every real id, and in the order of inserting.
      const temporary = `~${session.name}.${1e9 + serial}`
      const entry = table.entry((attributes.id as Id | undefined) ?? temporary)
      if (entry.id === temporary) {
        ids.waiting.add(temporary)
        ids.real.set(temporary, temporary)
      }
      return Object.assign(this.write(entry, 'POST', attributes), { record: entry.record })
    },
    write,
    all: writes,
    display,
  }
}
