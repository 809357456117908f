import type { LiveRecordError } from '../error.js'
import type { Entry, Stored } from '../store/entry.js'
import { alias } from '../store/identity.js'
import type { Store } from '../store/store.js'
import { entries, type Table } from '../store/table.js'
import type { Session } from '../sync/session.js'
import type { Id } from '../types/schema.js'
import { type Attributes, own, toWire } from '../values.js'
import type { Outbox, Reply, Write } from './outbox.js'

/** Optimistic writes: each is shown on top of the replica until the replica is known to contain it. */
export class Writes {
  readonly #store: Store
  readonly #session: Session
  readonly #outbox: Outbox
  readonly #byKey = new Map<string, Write>()
  /** Temporary ids to real ones. It is kept, since the application may hold on to a temporary id. */
  readonly #ids = new Map<unknown, Id>()
  #serial = 0

  constructor(store: Store, session: Session, outbox: Outbox) {
    this.#store = store
    this.#session = session
    this.#outbox = outbox
    session.follows.passed = (write) => this.#finish(write as Write)
    session.wrote = (key, id) => {
      const write = this.#byKey.get(key)
      if (!write) return
      write.landed = true
      this.#link(write, id)
    }
  }

  insert(table: Table, attributes: Attributes): Promise<Stored> & { record: Stored } {
    // Sorts after every real id, and in the order of inserting.
    const temporary = `~${this.#session.name}.${1e9 + this.#serial}`
    const entry = table.entry((attributes.id as Id | undefined) ?? temporary)
    return Object.assign(this.write(entry, 'POST', attributes), { record: entry.record })
  }

  write(entry: Entry, method: Write['method'], attributes: Attributes): Promise<Stored> {
    const { table } = entry
    const version = method === 'PATCH' && table.version
    const body = this.#resolve(toWire({ ...(version && { [version]: own(entry.shown, version) }), ...attributes }))
    const { stamp } = entry
    return new Promise((resolve, reject) => {
      const write: Write = {
        key: `${this.#session.name}.${++this.#serial}`,
        entry,
        method,
        body,
        shown: body,
        accepted: (reply) => {
          this.#accept(write, reply, stamp)
          resolve(write.entry.record)
          this.#store.commit()
        },
        reject,
        refused: (error) => {
          this.#rollBack(write, error)
          this.#store.commit()
        },
      }
      this.#byKey.set(write.key, write)
      entry.writes = [...entry.writes, write]
      table.pending.add(entry)
      this.#store.attach(entry)
      this.#outbox.add(write)
      this.#store.commit()
    })
  }

  #resolve(body: Attributes): Attributes {
    const real = (value: unknown): unknown => (Array.isArray(value) ? value.map(real) : (this.#ids.get(value) ?? value))
    return Object.fromEntries(Object.entries(body).map(([name, value]) => [name, real(value)]))
  }

  #rewrite(write: Write, body: Attributes): void {
    write.body = body
    write.shown &&= body
    this.#store.touch(write.entry)
  }

  /** Gives an inserted record its real id. Its object stays, and takes the place of any that a push made. */
  #link(write: Write, id: Id): void {
    const pending = write.entry
    const store = this.#store
    store.touch(pending)
    if (write.method !== 'POST' || `${pending.id}` === `${id}`) return
    const { table, record, shown, writes } = pending
    const real = table.entry(id)
    // The two swap objects, so that a twin that is already on show leaves with the pending entry.
    const twin = real.record
    entries.set(twin, real)
    store.later.push(() => alias(twin, record))
    entries.set(record, real)
    pending.hooks?.adopt(real.hooks)
    Object.assign(pending, { record: twin, shown: real.shown, writes: [], local: undefined, cause: 'released' })
    Object.assign(real, {
      record,
      shown,
      writes: [...writes, ...real.writes],
      hooks: pending.hooks ?? real.hooks,
      clientKey: pending.clientKey,
      following: real.following || pending.following,
      watchers: [...real.watchers, ...pending.watchers],
    })
    pending.following = false
    pending.watchers = []
    for (const moved of writes) (moved as Write).entry = real
    table.pending.delete(pending)
    table.pending.add(real)
    store.attach(real)
    if (write.body.id === undefined) this.#ids.set(pending.id, id)
    for (const later of this.#outbox.queue) if (later !== write) this.#rewrite(later, this.#resolve(later.body))
  }

  #accept(write: Write, { id, record }: Reply, stampBefore: unknown): void {
    this.#link(write, id)
    write.replied = true
    const { entry, body } = write
    const { version } = entry.table
    const next = version && record && { [version]: own(record, version) }
    // The replica may have moved past the reply, and a record never goes back.
    write.shown &&= record && entry.stamp === stampBefore ? record : { ...body, ...next }
    for (const later of this.#outbox.queue) {
      if (next && later.entry === entry && own(later.body, version) === own(body, version)) {
        this.#rewrite(later, { ...later.body, ...next })
      }
    }
    if (write.landed && (entry.server || write.method !== 'POST')) this.#finish(write)
    this.#store.review(entry)
  }

  /** A refused insert takes with it the writes that name its temporary id. */
  #rollBack(write: Write, error: LiveRecordError): void {
    const { entry, method, body } = write
    const { queue } = this.#outbox
    write.reject(error)
    this.#finish(write)
    if (method !== 'POST' || entry.server) return
    entry.following = false
    entry.local = undefined
    const orphans = queue.filter(
      (later) =>
        later.entry === entry || (body.id === undefined && Object.values(later.body).flat().includes(entry.id)),
    )
    for (const orphan of orphans) {
      if (!queue.includes(orphan)) continue
      queue.splice(queue.indexOf(orphan), 1)
      this.#rollBack(orphan, error)
    }
    entry.cause = 'destroyed'
  }

  #finish(write: Write): void {
    const { entry } = write
    this.#byKey.delete(write.key)
    entry.writes = entry.writes.filter((other) => other !== write)
    if (!entry.writes.length) entry.table.pending.delete(entry)
    // An inserted record that no query takes would otherwise vanish from under the application.
    if (write.method === 'POST' && write.replied && entry.server && !this.#store.inQuery(entry)) entry.following = true
    if (write.method === 'DELETE' && write.replied && !entry.server) {
      entry.local = undefined
      entry.following = false
    }
    this.#store.loosen(entry)
  }
}
