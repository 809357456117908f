import { type Callback, Callbacks } from '../store/callbacks.js'
import { createEntry, type Entry, type Stored } from '../store/entry.js'
import { register } from '../store/identity.js'
import type { Store } from '../store/store.js'
import { entries, entryOf, type Table } from '../store/table.js'
import type { Subscription } from '../types/model.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'
import type { Writes } from '../writes/writes.js'

/** The class that all of a client's models extend. Its state lies in the entry, out of the attributes' way. */
export function recordClass(store: Store, writes: Writes) {
  /** The entry that the store has for this id now, which is another one if the record left and came back. */
  function current(record: Stored): Entry {
    const entry = entryOf(record)
    return entry.table.find(entry.id) ? register(record) : entry
  }

  /** A record that the server has not sent shows what the application gave it. */
  function seed(record: Stored): Entry {
    const { attributes } = record
    const entry = register(record)
    if (!entry.server && !entry.shown) entry.local = { ...attributes }
    return entry
  }

  function follow(record: Stored, reload?: boolean) {
    const entry = seed(record)
    if (reload || !entry.following) entry.asking = true
    entry.following = true
    store.attach(entry)
    store.review(entry)
    store.commit()
  }

  return class Record implements Stored {
    attributes: Attributes
    changes: Attributes = {}

    constructor(table: Table, attributes: Attributes = {}) {
      this.attributes = { ...store.ids.resolve(attributes) }
      entries.set(this, createEntry(table, this.attributes.id as Id, this))
      table.learn(attributes)
    }

    /** Also keeps Vue from wrapping a record in a proxy, which would have no entry. */
    get [Symbol.toStringTag](): string {
      return 'LiveRecord'
    }

    get clientKey(): string {
      return entryOf(this).clientKey
    }

    /** The record is its own subscription. */
    get subscription(): Subscription | undefined {
      return this.isSubscribed() ? this : undefined
    }

    modelName(): string {
      return entryOf(this).table.name
    }

    create(): this {
      follow(this, true)
      return this
    }

    update(attributes: Attributes): this {
      const entry = current(this)
      if (entry.shown) {
        entry.local = { ...entry.local, ...store.ids.resolve(attributes), id: entry.id }
        store.touch(entry)
        store.commit()
      } else {
        entry.record.attributes = { ...this.attributes, ...attributes }
        entry.id ??= attributes.id as Id
        entry.table.learn(attributes)
      }
      return this
    }

    destroy(): this {
      const entry = current(this)
      if (entry.following) store.review(entry)
      entry.following = entry.asking = entry.kept = false
      entry.local = undefined
      entry.detached = true
      entry.cause = 'destroyed'
      store.loose.delete(entry)
      store.touch(entry)
      store.commit()
      return this
    }

    subscribe(options?: { reload?: boolean }): Subscription {
      follow(this, options?.reload)
      return this
    }

    unsubscribe(): void {
      const entry = current(this)
      if (!entry.following) return
      entry.following = entry.asking = false
      entry.kept = true
      store.loosen(entry)
      store.review(entry)
      store.commit()
    }

    isSubscribed(): boolean {
      return current(this).following
    }

    hasPendingWrites(): boolean {
      return current(this).unconfirmed
    }

    save(attributes: Attributes): Promise<Stored> {
      return writes.write(seed(this), 'PATCH', attributes)
    }

    remove(): Promise<Stored> {
      return writes.write(register(this), 'DELETE', {})
    }

    addCallback(name: string, callback: Callback): Callback | false {
      const entry = entryOf(this)
      entry.hooks ??= new Callbacks()
      return entry.hooks.add(name, callback)
    }

    removeCallback(name: string, callback: Callback): Callback | false {
      return entryOf(this).hooks?.remove(name, callback) ?? false
    }

    toJSON(): Attributes {
      return this.attributes
    }
  }
}
