import type { StorageBackend } from '../types/storage.js'

const ENTRIES = 'entries'

/** A key goes on with ASCII after any prefix that is asked for. */
const startingWith = (prefix: string) => IDBKeyRange.bound(prefix, `${prefix}\uffff`)

export function indexedDbBackend(name: string): StorageBackend {
  let opening: Promise<IDBDatabase> | undefined

  function open(): Promise<IDBDatabase> {
    opening ??= new Promise((resolve, reject) => {
      const request = indexedDB.open(name, 1)
      request.onupgradeneeded = () => request.result.createObjectStore(ENTRIES)
      request.onerror = () => reject(request.error)
      request.onsuccess = () => {
        const database = request.result
        // The browser closes a database when the site's data is cleared, and another tab may want to delete it.
        database.onclose = database.onversionchange = () => {
          database.close()
          opening = undefined
        }
        resolve(database)
      }
    })
    return opening
  }

  const entriesOf = async (mode: IDBTransactionMode) => (await open()).transaction(ENTRIES, mode).objectStore(ENTRIES)

  const completion = ({ transaction }: IDBObjectStore) =>
    new Promise<void>((resolve, reject) => {
      transaction.oncomplete = () => resolve()
      transaction.onabort = () => reject(transaction.error ?? new Error('the transaction was aborted'))
    })

  return {
    async read(prefix) {
      const entries = await entriesOf('readonly')
      const [keys, values] = [entries.getAllKeys(startingWith(prefix)), entries.getAll(startingWith(prefix))]
      await completion(entries)
      return Object.fromEntries(keys.result.map((key, at) => [key, values.result[at]]))
    },
    async write({ expect, erase, put }) {
      const entries = await entriesOf('readwrite')
      let outdated = false
      if (expect) {
        const found = entries.get(expect.key)
        found.onsuccess = () => {
          outdated = found.result !== expect.value
          if (outdated) entries.transaction.abort()
        }
      }
      try {
        for (const prefix of erase) entries.delete(startingWith(prefix))
        for (const [key, value] of Object.entries(put)) entries.put(value, key)
      } catch (error) {
        entries.transaction.abort()
        throw error
      }
      await completion(entries).catch((error) => outdated || Promise.reject(error))
      return !outdated
    },
  }
}
