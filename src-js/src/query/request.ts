import type { QueryOptions } from '../types/query.js'
import { type Attributes, listOf, toWire } from '../values.js'

export interface Request {
  kind: 'query'
  model: string
  where?: Attributes
  sort?: string[]
  limit?: number
  offset?: number
  include?: string[]
  scope?: Record<string, unknown[]>
}

/** One form for each meaning, so that equal queries have equal text. */
export function toRequest(model: string, options: QueryOptions): Request {
  const { where, sort, limit, offset, include, scope, ...unknown } = options
  for (const name in unknown) {
    throw new TypeError(`Unknown query option ${name}. Use where, sort, limit, offset, include or scope`)
  }
  const scopes =
    typeof scope === 'string' || Array.isArray(scope)
      ? listOf(scope).map((name) => [name, []])
      : Object.entries(scope ?? {}).map(([name, values]) => [name, values === undefined ? values : [values].flat()])
  const parts = toWire({
    where,
    sort: listOf(sort),
    include: listOf(include).sort(),
    scope: Object.fromEntries(scopes),
    offset: offset || undefined,
    limit: limit === Infinity ? undefined : limit,
  })
  const given = Object.entries(parts).filter(([, part]) => !/^(\{}|\[]|null)$/.test(JSON.stringify(part)))
  return { kind: 'query', model, ...Object.fromEntries(given) }
}
