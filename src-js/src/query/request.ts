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
}

/** One form for each meaning, so that equal queries have equal text. */
export function toRequest(model: string, options: QueryOptions): Request {
  const { where, sort, limit, offset, include, scope, ...unknown } = options
  for (const name in unknown) {
    throw new TypeError(`Unknown query option ${name}`)
  }
  const scopes =
    typeof scope === 'string' || Array.isArray(scope)
      ? listOf(scope).map((name) => [name, []])
      : Object.entries(scope ?? {}).map(([name, values]) => [name, listOf(values)])
  return toWire({
    kind: 'query',
    model,
    where: where ?? {},
    sort: listOf(sort),
    include: listOf(include),
    scope: Object.fromEntries(scopes),
    offset: offset ?? 0,
    limit: limit === Infinity ? undefined : limit,
  })
}
