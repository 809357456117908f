import { type Attributes, listOf } from '../values.js'
import { compareAs, lookUp, type Ordering } from './ordering.js'

/** `undefined` where only the server can tell. */
export type Verdict = boolean | undefined

const combine = (any: boolean, verdicts: Verdict[]): Verdict =>
  verdicts.includes(any) ? any : verdicts.includes(undefined) ? undefined : !any

function holds(predicate: string, negated: boolean, value: unknown, operand: unknown, ordering?: Ordering): Verdict {
  if (value === undefined) return
  if (/^(true|false|null)$/.test(predicate)) {
    return holds('eq', negated !== /false|0/.test(`${operand}`), value, JSON.parse(predicate))
  }
  if (operand === null) return (value === null) !== negated
  if (value === null) return false
  const text = `${value}`
  const part = `${operand}`
  const order = compareAs(ordering, value, operand)
  const verdict = {
    eq: !order,
    lt: order < 0,
    lteq: order <= 0,
    gt: order > 0,
    gteq: order >= 0,
    in: listOf(operand).some((item) => !compareAs(ordering, value, item)),
    cont: text.includes(part),
    i_cont: text.toLowerCase().includes(part.toLowerCase()),
    start: text.startsWith(part),
    end: text.endsWith(part),
  }[predicate]
  return verdict !== negated
}

function condition(attributes: Attributes, key: string, operand: unknown, orderings: Attributes): Verdict {
  const bare = lookUp(attributes, key)
  if (bare !== undefined) return holds('eq', false, bare, operand, lookUp(orderings, key) as Ordering)
  const [, names = '', not, predicate = 'eq'] =
    /^(.+?)(?:_(not_)?(eq|lt|lteq|gt|gteq|in|i_cont|cont|start|end|true|false|null))?$/.exec(key) ?? []
  const test = (name: string) =>
    holds(predicate, !!not, lookUp(attributes, name), operand, lookUp(orderings, name) as Ordering)
  return test(names) ?? combine(names.includes('_or_'), names.split(/_or_|_and_/).map(test))
}

/** A best guess at a filter from a record's own attributes. It places pending writes until the server has. */
export function matches(attributes: Attributes, { m, g, ...conditions }: Attributes, orderings: Attributes): Verdict {
  const verdicts = [
    ...Object.entries(conditions).map(([key, operand]) => condition(attributes, key, operand, orderings)),
    ...listOf(g as Attributes[]).map((group) => matches(attributes, group, orderings)),
  ]
  return !verdicts.length || combine(/^or$/i.test(`${m}`), verdicts)
}

/** NULL sorts last in both directions. A value that the server has yet to fill in counts as the newest. */
export function order(sort: string[], a: Attributes, b: Attributes, orderings: Attributes): number {
  for (const term of sort) {
    const [name = '', direction] = term.trim().split(/\s+/)
    const x = lookUp(a, name)
    const y = lookUp(b, name)
    if (x === y) continue
    if (x === null || y === null) return x === null ? 1 : -1
    // A temporary id sorts after every real one by its first character, which a collation would ignore.
    const ordering =
      name === 'id' && [x, y].some((id) => `${id}`[0] === '~') ? 'binary' : (lookUp(orderings, name) as Ordering)
    const ascending = x === undefined ? 1 : y === undefined ? -1 : compareAs(ordering, x, y)
    if (ascending) return /^desc$/i.test(`${direction}`) ? -ascending : ascending
  }
  return 0
}
