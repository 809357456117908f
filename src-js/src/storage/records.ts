import type { Parts } from '../parts.js'
import type { Result } from '../query/result.js'
import type { Entry } from '../store/entry.js'
import type { Operation } from '../sync/batch.js'
import type { StorageChange } from '../types/storage.js'
import { addressOf, type Copy } from './copy.js'
import type { Device } from './device.js'
import { type Catalog, parseQuery, QUERIES, queryPrefix } from './format.js'

/** The catalog is written with each change, so it has to stay short. */
const MOST_QUERIES = 200

export type Records = ReturnType<typeof createRecords>

/** Decides which queries are stored, and for whom. */
export function createRecords({ store, session, viewer }: Parts, device: Device) {
  const copies = new Map<Result, Copy>()
  const touched = new Set<Entry>()
  /** Records that were deleted or hidden, and that a stored query may still have. */
  const gone = new Set<string>()
  const goneModels = new Set<string>()
  /** The requests whose stored queries are to be erased. */
  const doomed = new Set<string>()
  /** The records of stored queries that are not open here, so that each is read once. */
  const contents = new Map<string, { usedAt: number; addresses: Set<string> }>()
  /** Whom the server has named since the last change. The empty string is the end of a session. */
  let announced: string | undefined
  /** The catalog's era in which this page may store. */
  let era: string | undefined
  let serial = 0

  function hear(transaction: Operation[]) {
    if (device.keeps !== 'all') return
    for (const [name, model, first, second] of transaction) {
      const leaves = name === 'destroy' || name === 'hide'
      if (!leaves && name !== 'put' && name !== 'patch' && name !== 'release') continue
      const entry = store.table(model).find(second?.id ?? first)
      if (entry) touched.add(entry)
      if (leaves) gone.add(addressOf(model, first))
      if (leaves) goneModels.add(model)
    }
  }

  /** Call it before the viewer is changed. */
  function announce(tag: string) {
    if (tag !== viewer.tag || announced === '' || !era) for (const copy of copies.values()) copy.forget()
    announced = tag
  }

  /** Dooms the closed queries that have a record which is gone. Without it they would be part of a commit. */
  async function findGone() {
    if (!gone.size) return
    const addresses = new Set(gone)
    const models = new Set(goneModels)
    const open = new Set<string>()
    goneModels.clear()
    for (const [result, copy] of copies) {
      if (result.active && result.answered && !result.stale) open.add(copy.request)
      else if (copy.hasAny(addresses)) copy.forget()
    }
    for (const request of contents.keys()) if (!device.catalog.queries[request]) contents.delete(request)
    for (const [request, { usedAt, models: held }] of Object.entries(device.catalog.queries)) {
      if (open.has(request) || !held.some((model) => models.has(model))) continue
      if (contents.get(request)?.usedAt !== usedAt) {
        const rows = (await read(request))?.rows ?? []
        contents.set(request, { usedAt, addresses: new Set(rows.map(([model, , { id }]) => addressOf(model, id))) })
      }
      if ([...addresses].some((address) => contents.get(request)?.addresses.has(address))) doomed.add(request)
    }
    for (const address of addresses) if (!goneModels.size) gone.delete(address)
  }

  async function read(request: string) {
    const entries = await device.read(queryPrefix(request))
    try {
      return parseQuery(request, entries)
    } catch (error) {
      doomed.add(request)
      device.complain('Damaged records were dropped from storage', error)
    }
  }

  function eraseAll(change: StorageChange, catalog: Catalog) {
    change.erase.push(QUERIES)
    catalog.queries = {}
    catalog.era = `${session.name}.${++serial}`
  }

  function erase(change: StorageChange, catalog: Catalog, request: string) {
    const prefix = queryPrefix(request)
    change.erase.push(prefix)
    delete catalog.queries[request]
    for (const key of Object.keys(change.put)) if (key.startsWith(prefix)) delete change.put[key]
  }

  /** Keeps the most recently used queries that fit. */
  function evict(change: StorageChange, catalog: Catalog, room: number) {
    let [left, places] = [room, MOST_QUERIES]
    for (const [request, { size }] of Object.entries(catalog.queries).sort(([, a], [, b]) => b.usedAt - a.usedAt)) {
      if (size > left || !places) {
        erase(change, catalog, request)
      } else {
        left -= size
        places--
      }
      if (size > room) device.complain('A query is not stored', `it takes ${size} characters, more than maxSize leaves`)
    }
  }

  /**
   * Adds the records' part to a change, and edits the catalog. Returns whether the server has named a viewer, and what
   * to call with the outcome.
   */
  function plan(change: StorageChange, catalog: Catalog, room: number): [boolean, (made: boolean) => void] {
    const [tag, erased] = [announced, [...doomed]]
    const undos: (() => void)[] = []
    announced = undefined
    doomed.clear()

    const isOwn = catalog.viewer === viewer.tag
    const changesHands = tag ? !isOwn : tag === '' && isOwn
    if (changesHands || (device.keeps !== 'all' && Object.keys(catalog.queries).length)) eraseAll(change, catalog)
    if (tag) catalog.viewer = tag
    if (tag || changesHands) catalog.signedOut = !tag || undefined
    if (tag !== undefined) era = tag ? catalog.era : undefined
    if (era !== catalog.era) era = undefined
    for (const request of erased) if (catalog.queries[request]) erase(change, catalog, request)

    for (const [result, copy] of copies) {
      if (era && device.keeps === 'all') {
        if (result.active) copy.refresh(touched)
        if (copy.isUnsaved) {
          const [listed, undo] = copy.write(change, catalog.viewer as string, catalog.queries[copy.request])
          catalog.queries[copy.request] = listed
          undos.push(undo, () => copies.set(result, copy))
        }
      }
      if (!session.sources.has(result.sid)) copies.delete(result)
    }
    touched.clear()
    evict(change, catalog, room)

    function settle(made: boolean) {
      if (made) return
      announced ??= tag
      for (const request of erased) doomed.add(request)
      for (const undo of undos) undo()
    }
    return [tag !== undefined, settle]
  }

  return {
    copies,
    hear,
    announce,
    findGone,
    plan,
    read,
    doom: (request: string) => doomed.add(request),
    /** A closing query takes its records now, since the replica is about to let them go. */
    closing: (result: Result) => copies.get(result)?.refresh(touched),
    /** Whether a stored query has something that the server has since taken back. */
    isVoid: (request: string, rows: [string, unknown, { id?: unknown }][]) =>
      doomed.has(request) || (gone.size > 0 && rows.some(([model, , { id }]) => gone.has(addressOf(model, id)))),
    /** Stores nothing more until the server names the viewer again. */
    stop() {
      era = announced = undefined
    },
  }
}
