import { LiveRecordError } from '../error.js'
import type { Report } from '../listeners.js'
import type { StorageBackend, StorageChange } from '../types/storage.js'
import { messageOf } from '../values.js'
import { CATALOG, emptyCatalog, NewerFormat, parseCatalog } from './format.js'

/** A database that another tab blocks never answers. */
const SECONDS_TO_WAIT = 10

/** It counts ticks and not time, since a page is often frozen just after the save that hiding it has started. */
async function inTime<T>(step: () => Promise<T>): Promise<T> {
  let timer: ReturnType<typeof setInterval> | undefined
  const overdue = new Promise<never>((_, reject) => {
    let left = SECONDS_TO_WAIT
    timer = setInterval(() => --left || reject(new LiveRecordError('timeout', 'no answer in time')), 1000)
  })
  try {
    return await Promise.race([step(), overdue])
  } finally {
    clearInterval(timer)
  }
}

export type Device = ReturnType<typeof createDevice>

/** The backend with a time limit, the catalog as last seen, and what can still be stored after a failure. */
export function createDevice(backend: StorageBackend, report: Report) {
  const reported = new Set<string>()

  function complain(consequence: string, cause: unknown) {
    if (reported.has(consequence)) return
    reported.add(consequence)
    report(new LiveRecordError('storage_failed', `${consequence}: ${messageOf(cause) || cause}`))
  }

  function giveUp(cause: unknown) {
    device.keeps = 'nothing'
    device.isForeign ||= cause instanceof NewerFormat
    complain('Storage cannot be used, so records and writes are kept in memory only', cause)
  }

  async function readCatalog() {
    const text = (await device.read(CATALOG))[CATALOG]
    device.catalogText = text
    device.catalog = emptyCatalog()
    try {
      if (text !== undefined) device.catalog = parseCatalog(text)
    } catch (error) {
      if (error instanceof NewerFormat) throw error
      // It names no viewer now, so the next one erases all records.
      complain('Damaged records were dropped from storage', error)
    }
  }

  const device = {
    keeps: 'all' as 'all' | 'writes' | 'nothing',
    /** A later release uses the database, so not even an attempt to tidy up may touch it. */
    isForeign: false,
    catalog: emptyCatalog(),
    catalogText: undefined as string | undefined,
    read: (prefix: string) => inTime(() => backend.read(prefix)),
    write: (change: StorageChange) => inTime(() => backend.write(change)),
    readCatalog,
    complain,
    giveUp,
  }
  return device
}
