import { type Attributes, listOf } from '../values.js'

const EQUALITY = /^(.+?)(_not)?(_eq|_in)?$/
const OTHER_PREDICATE = /_(lt|lteq|gt|gteq|cont|start|end|any|all)$/

/**
 * A filter that the server can answer while some of its ids are temporary. No stored row equals such an id, so it
 * drops out of each test for equality. Under any other predicate it stays, and the query has to wait for it.
 */
export function withoutUnknownIds({ g, ...where }: Attributes, isUnknown: (value: unknown) => boolean): Attributes {
  const groups = listOf(g as Attributes[]).map((group) => withoutUnknownIds(group, isUnknown))
  for (const [key, operand] of Object.entries(where)) {
    if (!listOf(operand).some(isUnknown) || OTHER_PREDICATE.test(key)) continue
    // It goes in a group of its own, because the filter may have that key already.
    groups.push({ [key.replace(EQUALITY, '$1$2_in')]: listOf(operand).filter((value) => !isUnknown(value)) })
    delete where[key]
  }
  return { ...where, g: groups }
}
