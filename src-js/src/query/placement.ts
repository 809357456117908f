import type { Stored } from '../store/entry.js'
import type { Table } from '../store/table.js'
import { matches, order } from './matcher.js'
import type { Request } from './request.js'

/** Moves records with pending writes into, within and out of `records`. Returns what they add to the count. */
export function placePending(table: Table, request: Request, members: Set<string>, records: Stored[]): number {
  const { offset, limit = Infinity } = request
  const { orderings } = table
  const where = table.store.ids.resolve(request.where)
  const [scope] = Object.keys(request.scope)
  const sort = [...request.sort, 'id']
  let added = 0
  for (const { id, clientKey, record, server, shown, writes } of table.pending) {
    if (writes.every((write) => write.landed)) continue
    const member = members.has(`${id}`) || members.has(clientKey)
    const isNew = writes.some((write) => write.method === 'POST' && !write.landed)
    // The server may be counting this record beyond the window, and without its copy the client cannot tell.
    if (!member && !server && !isNew) continue
    const matched = server && matches(server, where, orderings)
    const matching = shown ? matches(shown, where, orderings) : false
    const was = member || (!scope && !!matched)
    // A scope is the server's secret, so a record can be seen to leave one but not to enter it.
    const is = !!shown && (matching === undefined || matching === matched ? was : matching && (was || !scope))
    added += +is - +was

    if (is && was && shown && server && !order(sort, shown, server, orderings)) continue
    const at = records.indexOf(record)
    if (at >= 0) records.splice(at, 1)
    if (!is || !shown) continue
    const next = records.findIndex((other) => order(sort, shown, other.attributes, orderings) < 0)
    // Before the first row of a later page is some earlier page.
    if (member || !offset || next > 0 || (next < 0 && records.length)) {
      records.splice(next < 0 ? records.length : next, 0, record)
    }
  }
  records.splice(limit)
  return added
}
