import type { Cable } from '../connection/cable.js'
import { isSignOut, type Status } from '../connection/status.js'
import { ANONYMOUS, type Viewer } from '../connection/viewer.js'
import { LiveRecordError } from '../error.js'
import type { Overlay } from '../store/entry.js'
import type { Store } from '../store/store.js'
import type { ChannelSubscription } from '../types/client.js'
import type { Id } from '../types/schema.js'
import { applyTransaction } from './apply.js'
import { commands, listing, type Operation } from './batch.js'
import { createFollows, type Follows } from './follows.js'
import { createHold, type Doubt } from './hold.js'
import { createInbox, type Inbox } from './inbox.js'
import { withdrawAll } from './replica.js'

/** A query or a feed, as the session sees it. */
export interface Source {
  readonly sid: number
  /** False once the application has closed it. */
  active?: boolean
  /** The server has said `ready`, and no `error` since. */
  answered?: boolean
  /** Returns nothing while it waits for the real id of a pending record. */
  open(): Operation[] | undefined
  apply(operation: Operation): void
  fail(error: LiveRecordError): void
  /** The viewer has gone, and what the server answered for them is void. */
  empty(): void
  disconnected?(): void
  dropped?(): void
}

/** What the session needs of the client's writes. */
export interface WritesOfSession {
  /** The commit that is being applied contains this write. */
  wrote(key: string, id: Id): void
  /** The replica is now known to contain this write. */
  passed(write: Overlay): void
  doubts(check: () => void): Doubt[]
  /** Takes the writes of other viewers off the page. They keep waiting for their authors. */
  park(): void
  /** Shows this viewer's parked writes again. */
  restore(): void
  /** Sends those that waited for this viewer. */
  resume(): void
}

/** The sync channel: sends what the application asked for in one tick as one batch, and applies commits. */
export interface Session {
  readonly name: string
  readonly follows: Follows
  readonly sources: Map<number, Source>
  /** Outlives the feed: a `match` may cross its `close`, and what it names must then be unfollowed. */
  readonly feedModels: Map<number, string>
  writes: WritesOfSession
  lastSid: number
  /** Has the server told that a source was opened or closed. */
  review(source: Source): void
  /** Applies one of the server's transactions. The application sees it with the store's next commit. */
  apply(transaction: Operation[]): void
  schedule(): void
  /** Leaves the channel. The next `schedule` joins it again. */
  leave(): void
}

export function createSession(store: Store, status: Status, viewer: Viewer, cable: () => Cable): Session {
  const sources = new Map<number, Source>()
  const opened = new Set<Source>()
  /** The sources that may have to be opened or closed. */
  let changed = new Set<Source>()
  let channel: ChannelSubscription | undefined
  /** Set while the channel is confirmed. */
  let inbox: Inbox | undefined
  /** The text so far of an operation that is too large for one frame. */
  let parts: string[] = []
  let cursor: unknown = null
  /** From here on, each commit names this viewer's writes that it contains. */
  let hearsOfWrites = false
  let scheduled = false

  const follows = createFollows(store, schedule, (write) => session.writes.passed(write))
  const hold = createHold((transactions, at) => {
    // Any earlier, a parked insert could appear beside its own row, which another viewer may have loaded.
    if (!hearsOfWrites) session.writes.restore()
    for (const transaction of transactions) session.apply(transaction)
    hearsOfWrites = true
    cursor = at
    store.commit()
  })

  function schedule() {
    if (scheduled) return
    scheduled = true
    queueMicrotask(() => {
      scheduled = false
      flush([])
    })
  }

  function leave() {
    const left = channel
    channel = undefined
    left?.unsubscribe()
    lost()
  }

  function join() {
    channel = cable().create(
      { channel: 'LiveRecord::SyncChannel', version: 1 },
      {
        connected(details) {
          // Action Cable's own client repeats a slow subscribe, and may reconnect without a word of the loss.
          if (details?.reconnected) lost()
          if (!inbox) hello()
        },
        disconnected: lost,
        received,
        rejected: () => abort('forbidden'),
      },
    )
  }

  function hello() {
    inbox = createInbox()
    parts = []
    changed = new Set(sources.values())
    const have = [...store.tables.values()].flatMap(({ name, byId }) =>
      listing(
        'have',
        name,
        [...byId.values()].filter((entry) => entry.server).map((entry) => [entry.id, entry.stamp]),
      ),
    )
    flush([['hello', cursor, session.name], ...have])
  }

  /** Sends what is due, after the operations that it is given. */
  function flush(operations: Operation[]) {
    const opening: Operation[][] = []
    const due = changed
    changed = new Set()
    for (const source of due) {
      if (!source.active) {
        if (opened.delete(source)) operations.push(['close', source.sid])
        sources.delete(source.sid)
        source.dropped?.()
      } else if (inbox && !opened.has(source)) {
        const opens = source.open()
        if (opens) opened.add(source)
        else changed.add(source)
        opening.push(opens ?? [])
      }
    }
    if (inbox) {
      operations = operations.concat(...opening, follows.drain())
      if (operations.some(([name]) => /^(hello|open|follow)$/.test(name))) operations.push(['end'])
      for (const ops of commands(operations)) {
        channel?.perform('sync', { ops, viewer: ops[0]?.[0] === 'hello' ? (viewer.tag ?? null) : undefined })
      }
    } else if (status.state.status === 'disconnected') {
      refuseWaiting(due)
    } else if (!channel) {
      join()
    }
  }

  /** Where nothing will reconnect, whoever awaits an answer should hear why. They are asked again on `connect`. */
  function refuseWaiting(waiting: Iterable<Source>) {
    const { reason, message } = status.state
    if (!reason) return
    for (const source of waiting) if (!source.answered) source.fail(new LiveRecordError(reason, message))
    store.commit()
  }

  /** Notes who the viewer is now, or with the empty string that the session has ended. Returns whether that is news. */
  function become(tag: string): boolean {
    const before = viewer.tag
    viewer.set(tag)
    session.writes.resume()
    if (tag && tag === (before ?? tag)) return false
    hearsOfWrites = false
    session.writes.park()
    // What an anonymous viewer saw is nobody's secret, so the resume may keep what is still visible.
    if (before !== ANONYMOUS) {
      for (const source of sources.values()) source.empty()
      withdrawAll(store)
    }
    return true
  }

  function abort(code: string, message?: string) {
    leave()
    cable().disconnect(code, message)
  }

  function forget(disconnected: boolean) {
    inbox = undefined
    hold.clear()
    opened.clear()
    follows.reset(disconnected)
  }

  function lost() {
    if (!inbox) return
    forget(true)
    for (const source of sources.values()) source.disconnected?.()
    store.commit()
  }

  function received(message: Operation[] | { error?: LiveRecordError }) {
    if (!Array.isArray(message)) {
      if (message?.error) abort(message.error.code, message.error.message)
      return
    }
    const receiving = inbox
    for (const operation of message) {
      // A callback may have disconnected.
      if (!inbox || inbox !== receiving) return
      const [name, subject, first, second] = operation
      if (name === 'resync' || name === 'viewer') {
        // If the client had named another viewer, the server ignores it until it starts again.
        if (name === 'resync' || become(subject)) {
          forget(false)
          hello()
        }
        store.commit()
      } else if (name === 'part') {
        parts.push(subject)
        if (first) received(JSON.parse(`[${parts.splice(0).join('')}]`))
      } else if (name === 'behind') {
        status.set({ ...status.state, behind: subject || undefined })
      } else if (name === 'orderings') {
        store.table(subject).orderings = first
      } else if (name === 'error' && subject === null) {
        abort(first, second)
      } else {
        const transaction = inbox(operation)
        // A server that knows `viewer` answers it before anything else.
        viewer.legacy = !viewer.tag
        if (transaction)
          hold.add(transaction, subject, viewer.tag && !hearsOfWrites ? session.writes.doubts : undefined)
      }
    }
  }

  status.onChange((state) => {
    if (state.status !== 'disconnected') return
    if (isSignOut(state.reason) && (viewer.legacy || (viewer.tag && viewer.tag !== ANONYMOUS))) become('')
    refuseWaiting(sources.values())
  })

  const session = {
    name: crypto.getRandomValues(new Uint32Array(4)).join(''),
    follows,
    sources,
    feedModels: new Map(),
    lastSid: 0,
    review(source) {
      sources.set(source.sid, source)
      changed.add(source)
      schedule()
    },
    apply: (transaction) => applyTransaction(store, session, transaction),
    schedule,
    leave,
  } as Session
  return session
}
