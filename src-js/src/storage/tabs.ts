import { noop } from '../values.js'

/** For this long after a page has gone, an offline tab leaves its writes to the page that a reload brings. */
const RELOAD_TIME = 3000
const CHANNEL = 'liverecord-writes'

export interface Heir {
  /** Takes a page's writes. `taken` is called once they are on this page, and the promise resolves once stored. */
  inherit(page: string, taken: () => void): Promise<void>
  isConnected(): boolean
}

/**
 * Each page holds a Web Lock while it lives, so whoever gets that lock knows that the page is gone, and is the only
 * one to take its writes. Without Web Locks a new page takes all that it finds, and their keys keep them single.
 */
export function joinTabs(ownPage: string, heir: Heir) {
  const locks: LockManager | undefined = globalThis.navigator?.locks
  const channel = locks && new BroadcastChannel(CHANNEL)
  const left = new AbortController()
  const { signal } = left
  const watched = new Set([ownPage])
  const openedAt = Date.now()
  const lockOf = (page: string) => `liverecord-page-${page}`

  async function awaitEnd(locks: LockManager, page: string, taken: () => void) {
    const name = lockOf(page)
    const inheritIf = (isDue: unknown) => !!isDue && heir.inherit(page, taken).then(() => true)
    if (await locks.request(name, { ifAvailable: true }, inheritIf)) return
    taken()
    const isNext = () => heir.isConnected() || Date.now() - openedAt < RELOAD_TIME
    if (await locks.request(name, { signal }, () => inheritIf(isNext()))) return
    await new Promise((resolve) => setTimeout(resolve, RELOAD_TIME))
    await locks.request(name, { signal }, inheritIf)
  }

  /** Resolves when the page's writes are here, or the page has proved to be alive. */
  function watch(page: string): Promise<void> {
    return new Promise((taken) => {
      if (watched.has(page)) return taken()
      watched.add(page)
      ;(locks ? awaitEnd(locks, page, taken) : heir.inherit(page, taken)).catch(noop).then(() => taken())
    })
  }

  // In Node the channel must not keep a program from ending.
  Object(channel).unref?.()
  if (channel) channel.onmessage = ({ data }) => /^\w+$/.test(data) && watch(data)
  return {
    joined: new Promise<void>((resolve, reject) => {
      const holdUntilLeft = () => {
        resolve()
        return signal.aborted || new Promise((release) => signal.addEventListener('abort', release))
      }
      if (locks) locks.request(lockOf(ownPage), holdUntilLeft).catch(reject)
      else resolve()
    }),
    watch,
    /** Tells the open tabs that this page has stored writes. */
    announce: () => signal.aborted || channel?.postMessage(ownPage),
    leave() {
      left.abort()
      channel?.close()
    },
  }
}
