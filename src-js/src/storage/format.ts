/**
 * What rests on the device. Later releases must read it, so a change that this code could misread needs a new `FORMAT`.
 *
 *   catalog                     Catalog
 *   query/<request>/head        Head
 *   query/<request>/members     the ids, in order
 *   query/<request>/rows/<n>    some of its records and of those that it includes, as a list of Row
 *   writes/<page>/<key>/        StoredWrite
 */
import type { Association, Id } from '../types/schema.js'
import type { Attributes } from '../values.js'
import type { Write } from '../writes/write.js'

export const FORMAT = 1
export const CATALOG = 'catalog'
export const QUERIES = 'query/'
export const WRITES = 'writes/'

export const queryPrefix = (request: string) => `${QUERIES}${request}/`
export const writesPrefix = (page: string) => `${WRITES}${page}/`

export interface Catalog {
  format: number
  /** The tag of the viewer whose records these are. It stays after they sign out, as the author of offline writes. */
  viewer?: string
  /** Their session has ended, so their waiting writes stay off the page. */
  signedOut?: boolean
  /** New whenever the records are erased, so that a tab which has not heard of that stops storing its own. */
  era?: string
  /** By the text of the request. */
  queries: Record<string, Listed>
}

export interface Listed {
  size: number
  usedAt: number
  models: string[]
  /** Only the query that wrote all of it may write a part. Another tab may be at another commit. */
  writer: string
}

export interface Head {
  viewer: string
  count: number
  countIsExact: boolean
  associations: Record<string, Record<string, Association>>
  orderings: Attributes
}

export type Row = [model: string, stamp: unknown, attributes: Attributes]

export interface StoredQuery extends Head {
  members: Id[]
  rows: Row[]
}

/** One write, or one transaction. */
export interface StoredWrite {
  format: number
  key: string
  author?: string
  madeAt: number
  /** When a request for it first left. It may have been applied since. */
  sentAt?: number
  /** The server has accepted it, and the stored records may not show that yet. */
  applied?: boolean
  transaction?: boolean
  writes: { method: Write['method']; model: string; version?: string; id: Id; temporary: boolean; body: Attributes }[]
}

/** A later release wrote it, so it is left as it is. */
export class NewerFormat extends Error {
  constructor(format: number) {
    super(`it has format ${format}, and this client knows ${FORMAT}`)
  }
}

const isObject = (value: unknown) => !!value && typeof value === 'object'
const isId = (value: unknown) => typeof value === 'string' || typeof value === 'number'

function check(isSound: boolean): void {
  if (!isSound) throw new Error('an entry is not as it was written')
}

function parseVersioned<T extends { format: number }>(text: string): T {
  const value: T = JSON.parse(text)
  if (value.format > FORMAT) throw new NewerFormat(value.format)
  check(value.format === FORMAT)
  return value
}

export const emptyCatalog = (): Catalog => ({ format: FORMAT, queries: {} })

// Each of these throws if what it reads is damaged.

export function parseCatalog(text: string): Catalog {
  const catalog = parseVersioned<Catalog>(text)
  check(Object.values(catalog.queries).every(({ size, models }) => size >= 0 && Array.isArray(models)))
  return catalog
}

export function parseQuery(request: string, entries: Record<string, string>): StoredQuery | undefined {
  if (!Object.keys(entries).length) return
  const prefix = queryPrefix(request)
  const head: Head = JSON.parse(entries[`${prefix}head`] as string)
  const members: Id[] = JSON.parse(entries[`${prefix}members`] as string)
  const rows: Row[] = Object.entries(entries).flatMap(([key, text]) =>
    key.startsWith('rows/', prefix.length) ? JSON.parse(text) : [],
  )
  const associations = Object.values(head.associations).flatMap((byName) => Object.values(byName))
  check(head.count >= 0 && isObject(head.orderings) && associations.every(({ model }) => typeof model === 'string'))
  check(members.every(isId) && rows.length >= members.length)
  check(rows.every(([model, , attributes]) => typeof model === 'string' && isId(attributes.id)))
  return { ...head, members, rows }
}

export function parseWrite(text: string): StoredWrite {
  const stored = parseVersioned<StoredWrite>(text)
  const { key, madeAt, writes, transaction } = stored
  check(typeof key === 'string' && madeAt >= 0 && (transaction ? writes.length > 0 : writes.length === 1))
  for (const { method, model, id, body } of writes) {
    check(/^(POST|PATCH|DELETE)$/.test(method) && typeof model === 'string' && isId(id) && isObject(body))
  }
  return stored
}
