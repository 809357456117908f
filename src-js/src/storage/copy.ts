import type { Result } from '../query/result.js'
import type { Entry } from '../store/entry.js'
import { entryOf, type Table } from '../store/table.js'
import type { Operation } from '../sync/batch.js'
import type { StorageChange } from '../types/storage.js'
import { type Head, type Listed, queryPrefix, type Row } from './format.js'

/** A change rewrites one such group, and a load reads few entries. */
const ROWS_PER_ENTRY = 32

export const addressOf = (model: string, id: unknown) => `${model} ${id}`

/** What is stored of one query: its answer and all its records as of one commit, with no pending write in them. */
export class Copy {
  readonly request: string
  readonly #table: Table
  readonly #result: Result
  readonly #writer: string
  readonly #groups: Map<Entry, Row>[] = []
  readonly #groupOf = new Map<Entry, number>()
  /** The length of each stored entry, by the end of its key. */
  readonly #sizes = new Map<string, number>()
  #unsaved = new Set<string>()
  #answer: Omit<Head, 'viewer' | 'orderings'> = { count: 0, countIsExact: false, associations: {} }
  /** Unset until the records are taken. */
  #members: readonly unknown[] | undefined
  #reshaped = false

  constructor(table: Table, result: Result, writer: string) {
    this.request = JSON.stringify(result.request)
    this.#table = table
    this.#result = result
    this.#writer = writer
  }

  get isUnsaved(): boolean {
    return this.#unsaved.size > 0 && !!this.#members
  }

  /** Takes note of one of the server's operations for the query. */
  hear([name, , first, second]: Operation): void {
    if (name === 'count') Object.assign(this.#answer, { count: first, countIsExact: second !== false })
    if (name === 'ready') this.#answer.associations = first ?? {}
    if (name !== 'count') this.#reshaped = true
    this.#unsaved.add('head')
  }

  /** Drops the records, which may be another viewer's by now. The next `refresh` takes them anew. */
  forget(): void {
    this.#groups.forEach((group, at) => {
      group.clear()
      this.#unsaved.add(`rows/${at}`)
    })
    this.#groupOf.clear()
    this.#members = undefined
    this.#reshaped = true
  }

  hasAny(addresses: Set<string>): boolean {
    return [...this.#groupOf.keys()].some(({ table, id }) => addresses.has(addressOf(table.name, id)))
  }

  /** Catches up with the replica, in which only the `touched` entries have changed. */
  refresh(touched: Set<Entry>): void {
    const result = this.#result
    if (!result.answered || result.stale) return
    const models = this.#models()
    const relinked = result.request.include.length && [...touched].some(({ table }) => models.includes(table.name))
    if (this.#reshaped || relinked) {
      this.#takeAll()
    } else {
      for (const entry of touched.size < this.#groupOf.size ? touched : [...this.#groupOf.keys()]) {
        const at = this.#groupOf.get(entry)
        if (at !== undefined) this.#take(entry, at)
      }
    }
  }

  /** Adds what is unsaved to a change. Returns its line in the catalog, and what to call if the change is not made. */
  write(change: StorageChange, viewer: string, listed: Listed | undefined): [Listed, () => void] {
    const prefix = queryPrefix(this.request)
    const unsaved = this.#unsaved
    const isWhole = listed?.writer !== this.#writer
    this.#unsaved = new Set()
    if (isWhole) change.erase.push(prefix)
    for (const name of isWhole ? ['head', 'members', ...this.#groups.map((_, at) => `rows/${at}`)] : unsaved) {
      const text = JSON.stringify(this.#entry(name, viewer))
      change.put[prefix + name] = text
      this.#sizes.set(name, prefix.length + text.length)
    }
    let size = 0
    for (const each of this.#sizes.values()) size += each
    const undo = () => {
      for (const name of unsaved) this.#unsaved.add(name)
    }
    return [{ size, usedAt: Date.now(), models: this.#models(), writer: this.#writer }, undo]
  }

  #entry(name: string, viewer: string): unknown {
    if (name === 'head') return { ...this.#answer, viewer, orderings: this.#table.orderings }
    if (name === 'members') return this.#members
    return [...(this.#groups[+name.slice('rows/'.length)]?.values() ?? [])]
  }

  #models(): string[] {
    const included = Object.values(this.#answer.associations).flatMap((byName) => Object.values(byName))
    return [...new Set([this.#table.name, ...included.map(({ model }) => model)])]
  }

  #takeAll(): void {
    if (this.#reshaped) {
      this.#members = [...this.#result.members()]
      this.#unsaved.add('members')
    }
    this.#reshaped = false
    const held = this.#held()
    for (const [entry, at] of this.#groupOf) if (!held.has(entry)) this.#drop(entry, at)
    let free = 0
    for (const entry of held) {
      while (this.#groups[free]?.size === ROWS_PER_ENTRY) free++
      this.#take(entry, this.#groupOf.get(entry) ?? free)
    }
  }

  /** The members, and all that is included from them. */
  #held(): Set<Entry> {
    const members = this.#result.members().flatMap((id) => this.#table.find(id) ?? [])
    const held = new Set(members)
    for (const path of this.#result.request.include) {
      let level = members
      let table: Table | undefined = this.#table
      for (const name of path.split('.')) {
        const model: string | undefined = table?.associations.get(name)?.model
        table = model ? this.#table.store.table(model) : undefined
        const related = level.flatMap((entry) => entry.table.related(entry.record, name).map(entryOf))
        // A pending write may have taken a record out of the association, where it belongs if that is refused.
        level = [...new Set([...related, ...(table?.pending ?? [])])]
        for (const entry of level) held.add(entry)
      }
    }
    return held
  }

  #take(entry: Entry, at: number): void {
    const group = this.#groups[at] ?? new Map<Entry, Row>()
    if (group.get(entry)?.[2] === entry.server) return
    if (entry.server) {
      this.#groups[at] = group.set(entry, [entry.table.name, entry.stamp, entry.server])
      this.#groupOf.set(entry, at)
      this.#unsaved.add(`rows/${at}`)
    } else {
      this.#drop(entry, at)
    }
  }

  #drop(entry: Entry, at: number): void {
    this.#groups[at]?.delete(entry)
    this.#groupOf.delete(entry)
    this.#unsaved.add(`rows/${at}`)
  }
}
