import type { LiveRecordError } from '../error.js'
import type { Change } from '../types/client.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'
import type { Callbacks } from './callbacks.js'
import type { Table } from './table.js'

/** What the store needs of a record object. */
export interface Stored {
  attributes: Attributes
  changes: Attributes
}

/** A write, as far as the store shows it. */
export interface Overlay {
  method: 'POST' | 'PATCH' | 'DELETE'
  /** Unset once the record is known to be gone. */
  shown: Attributes | undefined
  /** A commit has had this write in it. */
  landed?: boolean
  /** The server has accepted it over HTTP. */
  replied?: boolean
}

export type Watcher = (error?: LiveRecordError) => void

/** All that the client knows of one id. What the application sees is the replica, then local changes, then writes. */
export interface Entry {
  readonly table: Table
  id: Id
  record: Stored
  clientKey: string
  /** The replica. Only the server's operations change it. */
  server?: Attributes
  stamp?: unknown
  /** Whether the replica ever had the record. */
  seen?: boolean
  /** What `create` and `update` set, or the frozen copy of an unsubscribed record. */
  local?: Attributes
  writes: readonly Overlay[]
  /** What the application sees; unset while the record is not in the store. */
  shown?: Attributes
  /** Nothing holds the record, so the replica, which the server has yet to release, is not shown. */
  detached: boolean
  /** Stays in the store, frozen, when nothing holds it. */
  kept?: boolean
  cause?: Change['cause']
  /** As of the last commit, it shows a write that the server has not confirmed. */
  unconfirmed: boolean
  hooks?: Callbacks

  /** The application follows it, as the gem's records are followed. */
  following: boolean
  /** The application's `subscribe` has had no answer yet. */
  asking?: boolean
  watchers: readonly Watcher[]
  /** The server follows it for us, or is about to. */
  sent?: boolean
  /** The server has confirmed that on this connection. */
  live?: boolean
  /** Set while a `follow` is unanswered, to the writes that its answer will contain. */
  barrier?: readonly Overlay[]
}

export const createEntry = (table: Table, id: Id, record: Stored): Entry => ({
  table,
  id,
  record,
  clientKey: `${id}`,
  writes: [],
  watchers: [],
  detached: true,
  following: false,
  unconfirmed: false,
})

/** Held by something other than a query. */
export const isClaimed = (entry: Entry): boolean => entry.following || entry.watchers.length + entry.writes.length > 0

/** What the record shows without its writes. */
export const baseOf = (entry: Entry): Attributes | undefined =>
  entry.detached ? entry.local : (entry.server ?? entry.local) && { ...entry.server, ...entry.local }

export function visible(entry: Entry): Attributes | undefined {
  let attributes = baseOf(entry)
  for (const { method, shown, landed } of entry.writes) {
    if (!shown || (landed && entry.server)) continue
    if (method === 'DELETE') attributes = undefined
    else if (attributes || method === 'POST') attributes = { ...attributes, ...shown, id: entry.id }
  }
  return attributes
}

/** Errs towards yes: the server's `release` has the last word. */
export const inQuery = ({ table, id, clientKey }: Entry): boolean =>
  table.includers > 0 || table.holders.has(`${id}`) || table.holders.has(clientKey)

export function forgetIfUnused(entry: Entry): void {
  if (entry.shown || entry.server || entry.local || isClaimed(entry) || entry.sent) return
  if (entry.table.byId.get(`${entry.id}`) === entry) entry.table.byId.delete(`${entry.id}`)
}

/** Fires the model's callbacks, then the record's. Returns whether there were any. */
export function fire(entry: Entry, name: string, ...values: unknown[]): boolean {
  const { table, record } = entry
  const heard = table.hooks.fire(table.store.report, name, record, values)
  return entry.hooks?.fire(table.store.report, name, record, values) || heard
}
