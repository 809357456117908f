import { type Attributes, compare, listOf } from '../values.js'

/** `undefined` where only the server can tell. */
export type Verdict = boolean | undefined

const KEY = /^(.+?)(?:_(not_)?(eq|lt|lteq|gt|gteq|in|i_cont|cont|start|end|true|false|null))?$/

const plain = (name: string) => name.replaceAll('_', '').toLowerCase()

/** Finds `created_at` for `createdAt` too, as the server does. */
export const lookUp = (attributes: Attributes, name: string): unknown =>
  Object.entries(attributes).find(([key]) => plain(key) === plain(name))?.[1]

const combine = (any: boolean, verdicts: Verdict[]): Verdict =>
  verdicts.includes(any) ? any : verdicts.includes(undefined) ? undefined : !any

function holds(predicate: string, negated: boolean, value: unknown, operand: unknown): Verdict {
  if (value === undefined) return
  if (/^(true|false|null)$/.test(predicate)) {
    return holds('eq', negated !== /false|0/.test(`${operand}`), value, JSON.parse(predicate))
  }
  if (operand === null) return (value === null) !== negated
  if (value === null) return false
  const [text, part, order] = [`${value}`, `${operand}`, compare(value, operand)]
  const verdict = {
    eq: !order,
    lt: order < 0,
    lteq: order <= 0,
    gt: order > 0,
    gteq: order >= 0,
    in: listOf(operand).some((item) => !compare(value, item)),
    cont: text.includes(part),
    i_cont: text.toLowerCase().includes(part.toLowerCase()),
    start: text.startsWith(part),
    end: text.endsWith(part),
  }[predicate]
  return verdict !== negated
}

function condition(attributes: Attributes, key: string, operand: unknown): Verdict {
  const bare = lookUp(attributes, key)
  if (bare !== undefined) return holds('eq', false, bare, operand)
  const [, names = '', not, predicate = 'eq'] = KEY.exec(key) ?? []
  const test = (name: string) => holds(predicate, !!not, lookUp(attributes, name), operand)
  return test(names) ?? combine(names.includes('_or_'), names.split(/_or_|_and_/).map(test))
}

/** A best guess at a filter from a record's own attributes. It places pending writes until the server has. */
export function matches(attributes: Attributes, { m, g, ...conditions }: Attributes = {}): Verdict {
  const verdicts = [
    ...Object.entries(conditions).map(([key, operand]) => condition(attributes, key, operand)),
    ...listOf(g as Attributes[]).map((group) => matches(attributes, group)),
  ]
  return !verdicts.length || combine(/^or$/i.test(`${m}`), verdicts)
}

/** NULL sorts last in both directions. A value that the server has yet to fill in counts as the newest. */
export function order(sort: string[], a: Attributes, b: Attributes): number {
  for (const term of sort) {
    const [name = '', direction] = term.trim().split(/\s+/)
    const [x, y] = [lookUp(a, name), lookUp(b, name)]
    if (x === y) continue
    if (x === null || y === null) return x === null ? 1 : -1
    const ascending = x === undefined ? 1 : y === undefined ? -1 : compare(x, y)
    if (ascending) return /^desc$/i.test(`${direction}`) ? -ascending : ascending
  }
  return 0
}
