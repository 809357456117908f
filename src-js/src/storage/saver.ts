import type { StorageChange } from '../types/storage.js'
import { noop } from '../values.js'
import type { Device } from './device.js'
import { CATALOG, type Catalog, emptyCatalog, NewerFormat, QUERIES } from './format.js'
import type { Journal } from './journal.js'
import type { Records } from './records.js'

/** After a save the records rest for this long, so that a stream of changes costs few transactions. */
const REST = 1000
const LONGEST_REST = 60_000
/** The rest is longer after a large save, which bounds the share of the time that saving takes. */
const CHARACTERS_PER_MILLISECOND = 500
/** Each failed attempt means that another tab has saved, so the next has a fair chance. */
const ATTEMPTS = 20

export interface SaverParts {
  device: Device
  records: Records
  journal: Journal
  maxSize: number
  /** Resolves when the catalog has been read, and other tabs can tell that this page lives. */
  opened: Promise<void>
  /** Called when writes have been stored. */
  storedWrites(): void
}

export type Saver = ReturnType<typeof createSaver>

/** Stores records and writes in one transaction, one at a time, so that an insert is never stored beside its own row. */
export function createSaver({ device, records, journal, maxSize, opened, storedWrites }: SaverParts) {
  let last = opened
  let next: Promise<void> | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  let restedAt = 0
  let closed = false
  let tidied = false

  function inTurn(task: () => Promise<void>): Promise<void> {
    const done = last.then(task)
    last = done.catch(noop)
    return done
  }

  /** Returns false if another tab had changed the catalog. */
  async function attempt(): Promise<boolean> {
    const change: StorageChange = { erase: [], put: {} }
    const catalog: Catalog = { ...device.catalog, queries: { ...device.catalog.queries } }
    const [size, settleWrites] = journal.plan(change)
    const hasWrites = Object.keys(change.put).length > 0
    const [namesViewer, settleRecords] = records.plan(change, catalog, maxSize - size)
    const text = JSON.stringify(catalog)
    const keys = [...change.erase, ...Object.keys(change.put)]
    // The end of a session, or a new viewer, must be judged by the catalog as it is now.
    const usesCatalog = namesViewer || keys.some((key) => key.startsWith(QUERIES))
    if (usesCatalog) {
      change.expect = { key: CATALOG, value: device.catalogText }
      change.put[CATALOG] = text
    }
    let made = false
    try {
      made = !(keys.length || usesCatalog) || (await device.write(change))
    } finally {
      settleWrites(made)
      settleRecords(made)
    }
    if (made && usesCatalog) Object.assign(device, { catalog, catalogText: text })
    if (made && hasWrites) storedWrites()
    const characters = Object.values(change.put).reduce((sum, value) => sum + value.length, 0)
    if (made && Object.keys(change.put).some((key) => key.startsWith(QUERIES)))
      restedAt = Date.now() + REST + characters / CHARACTERS_PER_MILLISECOND
    return made
  }

  async function save(): Promise<void> {
    if (closed) return
    if (device.keeps === 'nothing') return tidyUp()
    try {
      await records.findGone()
      for (let left = ATTEMPTS; !(await attempt()); left--) {
        if (!left) throw new Error('other tabs keep changing it')
        await device.readCatalog()
      }
    } catch (error) {
      // Records can be loaded again and writes cannot, so on a full disk the records make room.
      if (device.keeps === 'all' && Object(error).code !== 'timeout' && !(error instanceof NewerFormat)) {
        device.keeps = 'writes'
        await save()
        if (device.keeps === 'writes') device.complain('Records are kept in memory only', error)
      } else {
        device.giveUp(error)
        await save()
      }
    }
  }

  /** What can no longer be kept up to date must not be found later. Erasing often works where writing does not. */
  function tidyUp() {
    const erase = [...journal.abandon(), ...(tidied ? [] : [CATALOG, QUERIES])]
    tidied = true
    records.copies.clear()
    if (erase.length && !device.isForeign) device.write({ erase, put: {} }).catch(noop)
  }

  /** Resolves when all that has happened so far is stored, or cannot be. */
  function now(): Promise<void> {
    clearTimeout(timer)
    timer = undefined
    next ??= inTurn(() => {
      next = undefined
      return save()
    })
    return next
  }

  return {
    now,
    soon() {
      // A browser wraps a delay that is far from zero around, and the clock may have been set back.
      const delay = Math.max(0, Math.min(restedAt - Date.now(), LONGEST_REST))
      if (!closed && !next) timer ??= setTimeout(now, delay)
    },
    clear() {
      records.stop()
      journal.exclude()
      return inTurn(async () => {
        records.stop()
        await device.write({ erase: [''], put: {} })
        Object.assign(device, { catalog: emptyCatalog(), catalogText: undefined })
      })
    },
    /** Stores the writes as they are now, before closing rejects them, and nothing after that. */
    close(): Promise<void> {
      journal.freeze()
      return now().then(() => {
        closed = true
        clearTimeout(timer)
      })
    },
  }
}
