import { createStorage, type StorageBackend, type StorageChange, type StorageOptions } from '@liverecord/client/storage'
import { vi } from 'vitest'

type Holder = (lock: object | null) => unknown

/** What the tabs of one browser share: stored entries, Web Locks and a broadcast channel. */
export class FakeDevice {
  entries = new Map<string, string>()
  readonly changes: StorageChange[] = []
  /** Throws to make a change fail. */
  beforeWrite?: (change: StorageChange) => void
  readonly #locks = new Map<string, Promise<unknown>>()
  readonly #channels = new Set<{ onmessage?: (event: { data: unknown }) => void }>()

  get text() {
    return JSON.stringify([...this.entries])
  }

  keys(prefix: string) {
    return [...this.entries.keys()].filter((key) => key.startsWith(prefix))
  }

  /** Make the tab's client next, since that finds its locks among the globals. A killed tab stores nothing more. */
  openTab({ locks = true, ...options }: StorageOptions & { locks?: boolean } = {}) {
    let isAlive = true
    let died = () => {}
    const death = new Promise<void>((resolve) => (died = resolve))
    const channels = this.#channels
    const backend: StorageBackend = {
      read: async (prefix) => Object.fromEntries([...this.entries].filter(([key]) => key.startsWith(prefix))),
      write: async (change) => !isAlive || this.#write(change),
    }
    const request = (name: string, ...rest: [Holder] | [LockOptions, Holder]) => {
      const [{ ifAvailable, signal }, holder] = rest.length === 1 ? [{} as LockOptions, ...rest] : rest
      const earlier = this.#locks.get(name)
      if (earlier && ifAvailable) return Promise.resolve().then(() => holder(null))
      const held = Promise.resolve(earlier).then(() => {
        signal?.throwIfAborted()
        return isAlive ? Promise.race([holder({}), death]) : true
      })
      const free = () => this.#locks.get(name) === released && this.#locks.delete(name)
      const released: Promise<unknown> = held.then(free, free)
      this.#locks.set(name, released)
      return held
    }
    vi.stubGlobal('navigator', locks ? { locks: { request } } : {})
    vi.stubGlobal(
      'BroadcastChannel',
      class {
        onmessage?: (event: { data: unknown }) => void
        constructor() {
          channels.add(this)
        }
        postMessage(data: unknown) {
          for (const other of channels) if (other !== this) other.onmessage?.({ data })
        }
        close() {
          channels.delete(this)
        }
      },
    )
    function kill() {
      isAlive = false
      died()
    }
    return { storage: createStorage(backend, options), kill }
  }

  #write(change: StorageChange): boolean {
    const { expect, erase, put } = change
    this.beforeWrite?.(change)
    if (expect && this.entries.get(expect.key) !== expect.value) return false
    for (const key of erase.flatMap((prefix) => this.keys(prefix))) this.entries.delete(key)
    for (const [key, value] of Object.entries(put)) this.entries.set(key, value)
    this.changes.push(change)
    return true
  }
}
