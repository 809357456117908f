import { withDeadline } from '../connection/deadline.js'
import { around, onApplied } from '../extend.js'
import { partsOf } from '../parts.js'
import { gathererOf } from '../transactions/transactions.js'
import type { Client } from '../types/client.js'
import type { StorageBackend } from '../types/storage.js'
import { noop } from '../values.js'
import { createDevice } from './device.js'
import { NewerFormat, parseWrite, type StoredWrite, WRITES, writesPrefix } from './format.js'
import { createInheritance } from './inherit.js'
import { createJournal } from './journal.js'
import { createRecords } from './records.js'
import { restoreQueries } from './restore.js'
import { createSaver } from './saver.js'
import { storeBeforeSending } from './sending.js'
import { joinTabs } from './tabs.js'

/** The connection waits this long for stored records, so that it can resume from them. */
const LONGEST_HEAD_START = 1000

/** Ties storage into a new client. */
export function attachStorage(client: Client, backend: StorageBackend, maxSize: number) {
  const parts = partsOf(client)
  const { store, session, viewer, http } = parts
  const { connection } = client
  // Temporary ids start with this name, so those of an earlier page sort before this one's.
  const page = `${Date.now()}${session.name}`
  Object.assign(session, { name: page })
  // An earlier page may have left a transaction. Its wrappers also have to lie inside those of storage.
  gathererOf(parts)

  const device = createDevice(backend, store.report)
  const records = createRecords(parts, device)
  const journal = createJournal(parts, device, maxSize)
  const takeOver = createInheritance(parts, journal)
  const tabs = joinTabs(page, { inherit, isConnected: () => connection.state.status === 'connected' })
  const opened = Promise.all([device.readCatalog(), tabs.joined]).then(assumeViewer).catch(device.giveUp)
  const saver = createSaver({ device, records, journal, maxSize, opened, storedWrites: tabs.announce })
  const started = Promise.all([device.read(WRITES), opened])
    .then(([entries]) => Promise.all(Object.keys(entries).map((key) => tabs.watch(key.split('/')[1] as string))))
    .then(noop, device.giveUp)
  const { whenRestored } = restoreQueries(parts, device, records, started, saver.soon)
  storeBeforeSending(parts, connection, journal, saver, started)

  /** Until the server says who is there, the page is the last viewer's. As after `connect()`, its answer decides. */
  function assumeViewer() {
    const { viewer: tag, signedOut } = device.catalog
    const { status } = connection.state
    if (!tag || viewer.caller !== undefined || status === 'connected') return
    viewer.tag = tag
    viewer.caller = signedOut ? '' : tag
    if (viewer.undecided) viewer.undecided.tag = tag
    if (status === 'idle' || status === 'connecting') viewer.inDoubt = true
    else viewer.decide()
  }

  async function inherit(gonePage: string, taken: () => void) {
    await opened
    if (device.keeps === 'nothing') return
    const entries = await device.read(writesPrefix(gonePage)).catch(device.giveUp)
    if (!entries || connection.state.reason === 'closed') return
    const stored: StoredWrite[] = []
    for (const [slot, text] of Object.entries(entries)) {
      try {
        stored.push(parseWrite(text))
      } catch (error) {
        if (error instanceof NewerFormat) return device.giveUp(error)
        device.complain('A damaged write was dropped from storage', error)
      }
      journal.inheritedSlots.add(slot)
    }
    if (stored.length) takeOver(stored)
    taken()
    await saver.now()
  }

  around(http, 'token', (token) => async (signal) => {
    await withDeadline(LONGEST_HEAD_START, signal, whenRestored).catch(noop)
    return token(signal)
  })
  around(viewer, 'set', (set) => (tag) => {
    records.announce(tag)
    set(tag)
    saver.now()
  })
  onApplied(parts, (transaction) => {
    records.hear(transaction)
    saver.soon()
  })
  client.pendingWrites.onChange(saver.now)

  // A hidden page may be ended without another word.
  const leaving = new AbortController()
  globalThis.document?.addEventListener('visibilitychange', saver.now, { signal: leaving.signal })
  around(client, 'close', (close) => () => {
    if (!leaving.signal.aborted) saver.close().then(tabs.leave)
    leaving.abort()
    close()
  })
  return { clear: saver.clear }
}
