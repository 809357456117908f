import { lookUp } from '../query/ordering.js'
import type { Stored } from '../store/entry.js'
import { entryOf } from '../store/table.js'
import { type Attributes, getOrAdd } from '../values.js'

/** `next`, or `previous` if it has the same items. */
export function reuse<T>(previous: unknown, next: readonly T[]): readonly T[] {
  const equal =
    Array.isArray(previous) && previous.length === next.length && next.every((item, at) => item === previous[at])
  return equal ? previous : next
}

const NONE: readonly never[] = []

/** Turns records into plain nested rows. A row keeps its identity until something in it changes. */
export class Rows {
  readonly #included = new Map<string, Rows>()
  readonly #built = new WeakMap<Stored, { attributes: Attributes; row: Attributes }>()

  constructor(paths: readonly string[]) {
    for (const path of paths) {
      let level: Rows = this
      for (const name of path.split('.')) level = getOrAdd(level.#included, name, () => new Rows([]))
    }
  }

  of(record: Stored): Attributes {
    const { table, clientKey, unconfirmed } = entryOf(record)
    const { attributes } = record
    const last = this.#built.get(record)
    const nested = [...this.#included].map(([name, rows]): [string, unknown] => {
      const related = table.related(record, name).map((other) => rows.of(other))
      const association = table.associations.get(name)
      // Until a query's first answer describes an association, it is an empty list unless the record has its key.
      if (!association) return [name, lookUp(attributes, `${name}_id`) === undefined ? NONE : undefined]
      return [name, association.many ? reuse(last?.row[name], related) : related[0]]
    })
    if (
      last?.attributes === attributes &&
      last.row.hasPendingWrites === unconfirmed &&
      nested.every(([name, value]) => last.row[name] === value)
    )
      return last.row
    const row = { ...attributes, ...Object.fromEntries(nested) }
    Object.defineProperties(row, { clientKey: { value: clientKey }, hasPendingWrites: { value: unconfirmed } })
    this.#built.set(record, { attributes, row })
    return row
  }
}
