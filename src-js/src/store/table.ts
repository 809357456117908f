import type { Association, Id } from '../types/schema.js'
import { type Attributes, compare, defineMethod, getOrAdd, listOf, own } from '../values.js'
import { Callbacks } from './callbacks.js'
import type { Entry, Stored } from './entry.js'
import type { Store } from './store.js'

export type Constructor = new (attributes: Attributes) => Stored

/** The entry behind each record object. */
export const entries = new WeakMap<object, Entry>()
export const entryOf = (record: object) => entries.get(record) as Entry

/** One model's part of the store. */
export class Table {
  /** No prototype, since any text may be an id. */
  readonly all: Record<string, Stored> = Object.create(null)
  readonly byId = new Map<string, Entry>()
  /** The entries that have writes. */
  readonly pending = new Set<Entry>()
  readonly associations = new Map<string, Association>()
  readonly hooks = new Callbacks()
  /** By foreign key, then by the id that it holds. */
  readonly #indexes = new Map<string, Map<string, Set<Stored>>>()
  model!: Constructor
  version: string | undefined
  /** The application has called `Model.create` for it. */
  declared = false

  constructor(
    readonly store: Store,
    readonly name: string,
  ) {}

  entry(id: Id): Entry {
    return getOrAdd(this.byId, `${id}`, () => entryOf(new this.model({ id })))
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
      ? listOf(own(record.attributes, foreignKey)).flatMap((id) => target.all[`${id}`] ?? [])
      : [...(target.#indexes.get(foreignKey)?.get(`${record.attributes.id}`) ?? [])].sort((a, b) =>
          compare(a.attributes.id, b.attributes.id),
        )
  }

  /** Returns whether a foreign key changed. */
  reindex(record: Stored, before: Attributes | undefined, after: Attributes | undefined): boolean {
    let changed = false
    for (const [foreignKey, index] of this.#indexes) {
      const [was, is] = [own(before, foreignKey), own(after, foreignKey)]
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
