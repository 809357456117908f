import { compareAs } from '../query/ordering.js'
import type { Result } from '../query/result.js'
import type { Association, Id } from '../types/schema.js'
import { type Attributes, defineMethod, getOrAdd, listOf, own } from '../values.js'
import { Callbacks } from './callbacks.js'
import type { Entry, Stored } from './entry.js'
import type { Store } from './store.js'

export type Constructor = new (attributes: Attributes) => Stored

/** The entry behind each record object. */
export const entries = new WeakMap<object, Entry>()
export const entryOf = (record: object) => entries.get(record) as Entry

/** A foreign key inside an embeddable has a path for its name. */
const keyIn = (attributes: Attributes | undefined, name: string) =>
  own(attributes, name) ?? name.split('.').reduce<unknown>((value, step) => own(value as Attributes, step), attributes)

/** One model's part of the store. */
export class Table {
  /** It inherits no names, since any text may be an id. A temporary id is looked up as its real one. */
  readonly all: Record<string, Stored> = Object.create(
    new Proxy(Object.create(null), {
      get: (_, id: string) => {
        const real = this.store.ids.resolve(id)
        return real === id ? undefined : this.all[real]
      },
    }),
  )
  readonly byId = new Map<string, Entry>()
  /** The entries that have writes. */
  readonly pending = new Set<Entry>()
  /** The results that new queries can share, by the text of their request. */
  readonly results = new Map<string, Result>()
  /** How many open queries have each id as a member. */
  readonly holders = new Map<string, number>()
  /** How many open queries include records of this model. */
  includers = 0
  /** How the database compares each attribute, as far as the server has said. */
  orderings: Attributes = {}
  readonly associations = new Map<string, Association>()
  readonly hooks = new Callbacks()
  /** By foreign key, then by the id that it holds. */
  readonly #indexes = new Map<string, Map<string, Set<Stored>>>()
  model!: Constructor
  version: string | undefined

  constructor(
    readonly store: Store,
    readonly name: string,
  ) {}

  /** A temporary id finds the entry of the real one. */
  find(id: Id): Entry | undefined {
    return this.byId.get(`${id}`) ?? this.byId.get(`${this.store.ids.resolve(id)}`)
  }

  entry(id: Id): Entry {
    return this.find(id) ?? getOrAdd(this.byId, `${this.store.ids.resolve(id)}`, () => entryOf(new this.model({ id })))
  }

  /** Changes the number of queries that hold an id. A record destroyed locally stays away until it is `named` again. */
  hold(id: Id, change: number, named?: boolean): void {
    const count = (this.holders.get(`${id}`) ?? 0) + change
    if (count) this.holders.set(`${id}`, count)
    else this.holders.delete(`${id}`)
    const entry = change > 0 ? this.find(id) : undefined
    if (entry?.detached && (named || entry.cause !== 'destroyed')) this.store.loose.add(entry)
  }

  /** Changes the number of queries that include this model. The client cannot tell which records they hold. */
  include(change: number): void {
    this.includers += change
    if (this.includers !== +(change > 0)) return
    for (const entry of this.byId.values()) {
      if (change < 0) this.store.loosen(entry)
      else if (entry.cause !== 'destroyed') this.store.loose.add(entry)
    }
  }

  /** Adds an accessor unless the name is taken. `then` would make a record pass for a promise. */
  #define(name: string, value: (this: Stored) => unknown): void {
    if (name in this.model.prototype || /^(then|attributes|changes)$/.test(name)) return
    defineMethod(this.model.prototype, name, value)
  }

  learn(attributes: object): void {
    for (const name in attributes) {
      this.#define(name, function () {
        return own(this.attributes, name)
      })
    }
  }

  associate(name: string, association: Association): void {
    if (this.associations.has(name)) return
    const { model, foreignKey, owner, many } = association
    const table = this
    const holder = owner ? this : this.store.table(model)
    this.associations.set(name, association)
    if (!holder.#indexes.has(foreignKey)) {
      holder.#indexes.set(foreignKey, new Map())
      for (const record of Object.values(holder.all)) holder.reindex(record, undefined, entryOf(record).shown)
    }
    this.#define(name, function () {
      const related = table.related(this, name)
      return many ? related : related[0]
    })
  }

  related(record: Stored, name: string): Stored[] {
    const association = this.associations.get(name)
    if (!association) return []
    const { model, foreignKey, owner } = association
    const target = this.store.table(model)
    return owner
      ? listOf(keyIn(record.attributes, foreignKey)).flatMap((id) => target.all[`${id}`] ?? [])
      : [...(target.#indexes.get(foreignKey)?.get(`${record.attributes.id}`) ?? [])].sort((a, b) =>
          compareAs('number', a.attributes.id, b.attributes.id),
        )
  }

  /** Returns whether a foreign key changed. */
  reindex(record: Stored, before: Attributes | undefined, after: Attributes | undefined): boolean {
    let changed = false
    for (const [foreignKey, index] of this.#indexes) {
      const was = keyIn(before, foreignKey)
      const is = keyIn(after, foreignKey)
      if (was === is) continue
      changed = true
      for (const id of listOf(was)) {
        const holders = index.get(`${id}`)
        if (holders?.delete(record) && !holders.size) index.delete(`${id}`)
      }
      for (const id of listOf(is)) getOrAdd(index, `${id}`, () => new Set()).add(record)
    }
    return changed
  }
}
