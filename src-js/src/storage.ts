import { attachStorage } from './storage/attach.js'
import { indexedDbBackend } from './storage/indexed-db.js'
import type { ClientStorage } from './types/client.js'
import type { IndexedDbOptions, StorageBackend, StorageOptions } from './types/storage.js'

export { InheritedWriteError } from './storage/inherited-write-error.js'
export type {
  IndexedDbOptions,
  InheritedWrite,
  StorageBackend,
  StorageChange,
  StorageOptions,
} from './types/storage.js'

/** Keeps one client's records and waiting writes in a backend of the application's. */
export function createStorage(backend: StorageBackend, { maxSize = 20_000_000 }: StorageOptions = {}): ClientStorage {
  if (!(maxSize > 0)) throw new TypeError(`maxSize is ${maxSize}, but must be a number of characters above 0`)
  let attached: { clear(): Promise<void> } | undefined
  return {
    attach(client) {
      if (attached) throw new TypeError('This storage has a client already. Make one for each')
      attached = attachStorage(client, backend, maxSize)
    },
    async clear() {
      await (attached ? attached.clear() : backend.write({ erase: [''], put: {} }))
    },
  }
}

/** Keeps one client's records and waiting writes in IndexedDB. */
export function indexedDbStorage({ name = 'liverecord', ...options }: IndexedDbOptions = {}): ClientStorage {
  return createStorage(indexedDbBackend(name), options)
}
