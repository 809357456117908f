import type { Http } from '../connection/http.js'
import { backOff } from '../connection/monitor.js'
import type { Status } from '../connection/status.js'
import { LiveRecordError } from '../error.js'
import type { Entry, Overlay } from '../store/entry.js'
import type { ClientOptions } from '../types/client.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'

export interface Reply {
  id: Id
  record: Attributes | null
}

export interface Write extends Overlay {
  key: string
  entry: Entry
  body: Attributes
  accepted(reply: Reply): void
  refused(error: LiveRecordError): void
  reject(error: LiveRecordError): void
}

/** A request that gets no answer must not hold up those behind it for ever. */
const PATIENCE = 30_000

/** Sends writes one at a time, in order, and repeats one under the same key until the server has answered it. */
export class Outbox {
  readonly queue: Write[] = []
  readonly #options: ClientOptions
  readonly #http: Http
  readonly #status: Status
  #request: AbortController | undefined
  #timer: ReturnType<typeof setTimeout> | undefined
  #failures = 0

  constructor(options: ClientOptions, http: Http, status: Status) {
    this.#options = options
    this.#http = http
    this.#status = status
    status.onChange((state) => state.status !== 'reconnecting' && this.#next())
  }

  add(write: Write): void {
    if (this.queue.push(write) === 1) this.#next()
  }

  async #next(): Promise<void> {
    const [write] = this.queue
    const { status, reason } = this.#status.state
    if (reason === 'closed') {
      this.#request?.abort()
      clearTimeout(this.#timer)
      for (const waiting of this.queue.splice(0)) waiting.refused(new LiveRecordError(reason))
    }
    if (!this.queue.length || !write || this.#request || (status === 'disconnected' && !reason)) return

    const request = new AbortController()
    this.#request = request
    clearTimeout(this.#timer)
    this.#timer = setTimeout(() => request.abort(), PATIENCE)
    const answer = await this.#send(write, request.signal).catch(
      (error: unknown) => error instanceof LiveRecordError && error,
    )
    clearTimeout(this.#timer)
    this.#request = undefined
    if (this.queue[0] !== write) return
    if (!answer) {
      this.#timer = setTimeout(() => this.#next(), backOff(this.#failures++))
      return
    }
    this.#failures = 0
    this.queue.shift()
    if (answer instanceof LiveRecordError) write.refused(answer)
    else write.accepted(answer)
    return this.#next()
  }

  async #send({ method, entry, body, key }: Write, signal: AbortSignal): Promise<Reply> {
    // As a parameter, since servers refuse an escaped slash in a path and browsers resolve an id of "..".
    const query = method === 'POST' ? '' : `?id=${encodeURIComponent(entry.id)}`
    return this.#http.call(method, `records/${entry.table.name}${query}`, {
      body: method === 'DELETE' ? undefined : body,
      token: await this.#options.token?.(),
      headers: { 'Idempotency-Key': key },
      signal,
    })
  }
}
