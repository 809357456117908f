import type { Cable } from '../connection/cable.js'
import type { Status } from '../connection/status.js'
import { LiveRecordError } from '../error.js'
import type { Store } from '../store/store.js'
import type { ChannelSubscription } from '../types/client.js'
import type { Id } from '../types/schema.js'
import { commands, listing, type Operation } from './batch.js'
import { Follows } from './follows.js'
import { Inbox } from './inbox.js'
import { receive, release, withdraw } from './replica.js'

/** A query or a feed, as the session sees it. */
export interface Source {
  readonly sid: number
  /** False once the application has closed it. */
  readonly active: boolean
  /** The server has said `ready`, and no `error` since. */
  readonly answered: boolean
  open(): Operation[]
  apply(operation: Operation): void
  fail(error: LiveRecordError): void
  disconnected?(): void
  dropped?(): void
}

/** Links come first and answers last, so that each finds the records as the whole commit leaves them. */
const pass = ([name]: Operation) => (name === 'wrote' ? 0 : /followed$|^ready|^error/.test(name) ? 2 : 1)

/** The sync channel: sends what the application asked for in one tick as one batch, and applies commits. */
export class Session {
  readonly name = crypto.getRandomValues(new Uint32Array(4)).join('')
  readonly follows: Follows
  /** Outlives the feed: a `match` may cross its `close`, and what it names must then be unfollowed. */
  readonly feedModels = new Map<number, string>()
  wrote!: (key: string, id: Id) => void
  lastSid = 0
  readonly #store: Store
  readonly #status: Status
  readonly #cable: () => Cable
  readonly #sources = new Map<number, Source>()
  readonly #opened = new Set<Source>()
  #channel: ChannelSubscription | undefined
  /** Set while the channel is confirmed. */
  #inbox: Inbox | undefined
  #cursor: unknown = null
  #scheduled = false

  constructor(store: Store, status: Status, cable: () => Cable) {
    this.#store = store
    this.#status = status
    this.#cable = cable
    this.follows = new Follows(store, () => this.schedule())
    status.onChange((state) => state.status === 'disconnected' && this.#refuseWaiting())
  }

  add(source: Source): void {
    this.#sources.set(source.sid, source)
    this.schedule()
  }

  schedule(): void {
    if (this.#scheduled) return
    this.#scheduled = true
    queueMicrotask(() => {
      this.#scheduled = false
      this.#flush([])
    })
  }

  /** Leaves the channel. The next `schedule` joins it again. */
  leave(): void {
    const channel = this.#channel
    this.#channel = undefined
    channel?.unsubscribe()
    this.#lost()
  }

  #join(): void {
    this.#channel = this.#cable().create(
      { channel: 'LiveRecord::SyncChannel', version: 1 },
      {
        connected: (details) => {
          // Action Cable's own client repeats a slow subscribe, and may reconnect without a word of the loss.
          if (details?.reconnected) this.#lost()
          if (!this.#inbox) this.#hello()
        },
        disconnected: () => this.#lost(),
        received: (message) => this.#received(message),
        rejected: () => this.#abort('forbidden'),
      },
    )
  }

  #hello(): void {
    this.#inbox = new Inbox()
    const have = [...this.#store.tables.values()].flatMap(({ name, byId }) => {
      const held = [...byId.values()].filter((entry) => entry.server)
      return listing(
        'have',
        name,
        held.map((entry) => [entry.id, entry.stamp]),
      )
    })
    this.#flush([['hello', this.#cursor, this.name], ...have])
  }

  #flush(greeting: Operation[]): void {
    const closing: Operation[] = []
    const opening: Operation[][] = []
    for (const source of this.#sources.values()) {
      if (!source.active) {
        if (this.#opened.delete(source)) closing.push(['close', source.sid])
        this.#sources.delete(source.sid)
        source.dropped?.()
      } else if (this.#inbox && !this.#opened.has(source)) {
        this.#opened.add(source)
        opening.push(source.open())
      }
    }
    if (this.#inbox) {
      const operations = [...greeting, ...closing, ...opening.flat(), ...this.follows.drain()]
      if (operations.some(([name]) => /^(hello|open|follow)$/.test(name))) operations.push(['end'])
      for (const ops of commands(operations)) this.#channel?.perform('sync', { ops })
    } else if (this.#status.state.status === 'disconnected') {
      this.#refuseWaiting()
    } else if (!this.#channel) {
      this.#join()
    }
  }

  /** Where nothing will reconnect, whoever awaits an answer should hear why. They are asked again on `connect`. */
  #refuseWaiting(): void {
    const { reason, message } = this.#status.state
    if (!reason) return
    for (const source of this.#sources.values()) if (!source.answered) source.fail(new LiveRecordError(reason, message))
    this.#store.commit()
  }

  #abort(code: string, message?: string): void {
    this.leave()
    this.#cable().disconnect(code, message)
  }

  #forget(disconnected: boolean): void {
    this.#inbox = undefined
    this.#opened.clear()
    this.follows.reset(disconnected)
  }

  #lost(): void {
    if (!this.#inbox) return
    this.#forget(true)
    for (const source of this.#sources.values()) source.disconnected?.()
    this.#store.commit()
  }

  #received(message: Operation[] | { error?: LiveRecordError }): void {
    if (!Array.isArray(message)) {
      if (message?.error) this.#abort(message.error.code, message.error.message)
      return
    }
    const inbox = this.#inbox
    for (const operation of message) {
      // A callback may have disconnected.
      if (!inbox || inbox !== this.#inbox) return
      const [name, subject, code, text] = operation
      if (name === 'resync') {
        this.#forget(false)
        this.#hello()
      } else if (name === 'error' && subject === null) {
        this.#abort(code, text)
      } else {
        const transaction = inbox.add(operation)
        if (!transaction) continue
        for (const turn of [0, 1, 2]) for (const next of transaction) if (pass(next) === turn) this.#apply(next)
        this.#cursor = subject
        this.#store.commit()
      }
    }
  }

  #apply(operation: Operation): void {
    const store = this.#store
    const [name, subject, first, second, third] = operation
    const entry = (id: Id) => store.table(subject).entry(id)
    switch (name) {
      case 'put':
      case 'patch':
        receive(store, subject, first, second, name === 'put')
        break
      case 'destroy':
      case 'hide':
        withdraw(store, entry(first), name === 'destroy')
        break
      case 'release':
        release(store, entry(first))
        break
      case 'followed':
      case 'unfollowed': {
        const refusal = name === 'followed' ? undefined : new LiveRecordError(second, third)
        for (const id of first) this.follows.answered(entry(id), refusal)
        break
      }
      case 'wrote':
        this.wrote(subject, second)
        break
      case 'error':
        this.#sources.get(subject)?.fail(new LiveRecordError(first, second))
        break
      case 'match': {
        const model = this.feedModels.get(subject)
        const open = this.#sources.get(subject)
        if (open?.active) open.apply(operation)
        if (model) for (const id of first) this.follows.matched(store.table(model).entry(id), !!open?.active)
        break
      }
      case 'splice':
      case 'count':
      case 'ready':
        this.#sources.get(subject)?.apply(operation)
    }
  }
}
