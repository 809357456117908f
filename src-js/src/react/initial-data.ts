import { useEffect, useState } from 'react'
import type { Request } from '../query/request.js'
import type { InitialData } from '../types/react.js'
import { type Attributes, same } from '../values.js'
import { SKIPPED } from '../views/query-state.js'

/** Gives plain records the members that rows have, as deep as `paths` include others. */
function toRow(record: Attributes, paths: string[][]): Attributes {
  const row = { ...record }
  for (const name of new Set(paths.flatMap((path) => path.slice(0, 1)))) {
    const below = paths.filter(([first]) => first === name).map((path) => path.slice(1))
    const related = row[name] as Attributes | Attributes[] | undefined
    if (related) row[name] = Array.isArray(related) ? related.map((each) => toRow(each, below)) : toRow(related, below)
  }
  return Object.defineProperties(row, { clientKey: { value: `${row.id}` }, hasPendingWrites: { value: false } })
}

function stateOf({ records, count }: InitialData, { include, offset }: Request) {
  const paths = include.map((path) => path.split('.'))
  return {
    ...SKIPPED,
    records: records.map((record) => toRow(record, paths)),
    count: count ?? (records.length && offset + records.length),
    countIsExact: count !== undefined,
    stale: true,
  }
}

/**
 * What a server rendered, which belongs to the first render's options. It is shown until the first answer and never
 * again, since by the next load the viewer may be another.
 */
export function useInitialData(data: InitialData | undefined, request: Request, isAnswered: boolean) {
  const [first] = useState(() => ({ request, state: data && stateOf(data, request) }))
  useEffect(() => {
    if (isAnswered) first.state = undefined
  })
  if (isAnswered || !first.state) return
  return same(first.request, request) ? first.state : { ...first.state, loading: true }
}
