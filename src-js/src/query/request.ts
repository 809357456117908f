import type { Table } from '../store/table.js'
import type { QueryOptions } from '../types/query.js'
import { type Attributes, listOf, toWire } from '../values.js'

export interface Request {
  kind: 'query'
  model: string
  where: Attributes
  sort: string[]
  limit?: number
  offset: number
  include: string[]
  scope: Record<string, unknown[]>
  /** Absent for an exact count. */
  count?: false | number
}

/** One form for each meaning, so that equal queries have equal text. */
export function toRequest(table: Table, options: QueryOptions): Request {
  const { where, sort, limit, offset, include, scope, count, ...unknown } = options
  for (const name in unknown) {
    throw new TypeError(`Unknown query option ${name}`)
  }
  const scopes = listOf<string | object>(scope).flatMap((each) =>
    typeof each === 'string' ? [[each, []]] : Object.entries(each).map(([name, values]) => [name, listOf(values)]),
  )
  const counted = count ?? table.store.options.count
  return toWire({
    kind: 'query',
    model: table.name,
    where: where ?? {},
    sort: listOf(sort),
    include: listOf(include),
    scope: Object.fromEntries(scopes),
    offset: offset ?? 0,
    limit: limit === Infinity ? undefined : limit,
    count: counted === true || counted === Infinity ? undefined : counted,
  })
}
