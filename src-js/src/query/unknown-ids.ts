import { type Attributes, listOf } from '../values.js'

/**
 * A filter that the server can answer while some of its ids are temporary. No stored row equals such an id, so it
 * drops out of each test for equality. Under any other predicate it stays, and the query has to wait for it.
 */
export function withoutUnknownIds({ g, ...where }: Attributes, isUnknown: (value: unknown) => boolean): Attributes {
  const groups = listOf(g as Attributes[]).map((group) => withoutUnknownIds(group, isUnknown))
  for (const [key, operand] of Object.entries(where)) {
    if (!listOf(operand).some(isUnknown) || /_(lt|lteq|gt|gteq|cont|start|end|any|all)$/.test(key)) continue
    // The test becomes `_in` or `_not_in`. It goes in a group of its own, because the filter may have that key already.
    groups.push({
      [key.replace(/^(.+?)(_not)?(_eq|_in)?$/, '$1$2_in')]: listOf(operand).filter((value) => !isUnknown(value)),
    })
    delete where[key]
  }
  return { ...where, g: groups }
}
