import type { Http } from '../connection/http.js'
import type { LiveRecordError } from '../error.js'
import { around, asOneCommit, withoutCommit } from '../extend.js'
import type { Parts } from '../parts.js'
import type { Store } from '../store/store.js'
import type { Reply, Write } from '../writes/write.js'

/** Stands in the outbox for the writes of one transaction, which are sent, repeated and ended as one. */
export interface Carrier extends Write {
  members: Write[]
}

const carriers = new WeakMap<Write, Carrier>()

export const isCarrier = (write: Write): write is Carrier => 'members' in write
export const membersOf = (write: Write): Write[] => (isCarrier(write) ? write.members : [write])

/** An insert may have been given its real id by now. The server takes either spelling for the same request. */
function onTheWire({ method, entry, body }: Write) {
  const { table, id, clientKey } = entry
  return {
    method,
    model: table.name,
    id: method === 'POST' ? undefined : id,
    temporaryId: method === 'POST' && table.store.ids.real.has(clientKey) ? clientKey : undefined,
    attributes: method === 'DELETE' ? undefined : body,
  }
}

/** `ended` gets the refusal, if there was one. */
export function createCarrier(
  store: Store,
  key: string,
  members: Write[],
  ended: (error?: LiveRecordError) => void,
): Carrier {
  const first = members[0] as Write
  const carrier: Carrier = {
    key,
    members,
    // As a change with nothing to show, it leaves the store alone when the core rolls it back.
    method: 'PATCH',
    shown: undefined,
    failures: 0,
    strikes: 0,
    patience: 1,
    get entry() {
      return first.entry
    },
    get body() {
      return { writes: members.map(onTheWire) }
    },
    get author() {
      return first.author
    },
    set author(author) {
      for (const member of members) member.author = author
    },
    accepted(reply) {
      const { writes } = reply as Reply & { writes: Reply[] }
      asOneCommit(store, () => {
        for (const [at, member] of members.entries()) member.accepted(writes[at] as Reply)
      })
      ended()
    },
    reject(error) {
      withoutCommit(store, () => {
        for (const member of members) member.refused(error)
      })
      ended(error)
    },
    refused(error) {
      carrier.reject(error)
      store.commit()
    },
  }
  for (const [at, member] of members.entries()) {
    member.key = `${key}/${at}`
    carriers.set(member, carrier)
  }
  return carrier
}

/** Sends the request that the courier has made for a carrier to the route for transactions. */
function rerouted(http: Http, { members }: Carrier): Http {
  return {
    ...http,
    async authorized<T>(...[, , call]: Parameters<Http['authorized']>) {
      const { writes } = await http.authorized<{ writes?: Reply[] }>('POST', 'transaction', call)
      return { writes, record: writes?.length === members.length ? null : undefined } as T
    },
  }
}

/** Teaches a client's outbox to handle carriers. */
export function carryTransactions({ outbox, http }: Parts): void {
  const inquiries = new WeakMap<Carrier, Promise<void>>()

  around(outbox, 'deliver', (deliver) => (http, viewer, write, signal) => {
    if (!isCarrier(write)) return deliver(http, viewer, write, signal)
    // From now on a first load may contain its inserts.
    for (const member of write.members) member.failures = 1
    return deliver(rerouted(http, write), viewer, write, signal)
  })

  // A stalled change gives way to a later one of its record by dropping attributes. A transaction must stay whole.
  around(outbox, 'mayOvertake', (mayOvertake) => (write, earlier) => {
    if (write.author.tag !== earlier.author.tag || !(isCarrier(write) || isCarrier(earlier)))
      return mayOvertake(write, earlier)
    return membersOf(write).every((own) =>
      membersOf(earlier).every((other) => own.entry !== other.entry && mayOvertake(own, other)),
    )
  })

  const receiptOf = ({ entry, key }: Write) =>
    http.authorized<Reply>('POST', `receipt/${entry.table.name}`, { body: {}, headers: { 'Idempotency-Key': key } })

  /** Each write has a receipt, and the first shows whether there are any. */
  async function inquireAbout(carrier: Carrier) {
    const first = await receiptOf(carrier.members[0] as Write)
    if (first.record === undefined) return
    const writes = [first, ...(await Promise.all(carrier.members.slice(1).map(receiptOf)))]
    if (writes.some(({ record }) => record === undefined)) throw new Error('a receipt is missing')
    if (outbox.remove(carrier)) carrier.accepted({ writes } as never)
    outbox.next()
  }

  around(outbox, 'inquire', (inquire) => (write) => {
    const carrier = carriers.get(write)
    if (!carrier) return inquire(write)
    const inquiry = inquiries.get(carrier) ?? inquireAbout(carrier)
    inquiries.set(carrier, inquiry)
    // The inserts of one transaction are all asked about in the same tick.
    queueMicrotask(() => inquiries.delete(carrier))
    return inquiry
  })
}
