import { type ClientOptions, createClient } from '@liverecord/client'
import { expect, onTestFinished, vi } from 'vitest'

export const SYNC = JSON.stringify({ channel: 'LiveRecord::SyncChannel', version: 1 })

export type Operation = [string, ...unknown[]]

/** Lets promises and due timers run. */
export const tick = (milliseconds = 0) => vi.advanceTimersByTimeAsync(milliseconds)

export const put = (attributes: Record<string, unknown>, model = 'Book'): Operation => [
  'put',
  model,
  `s${attributes.id}`,
  attributes,
]
export const patch = (attributes: Record<string, unknown>, model = 'Book'): Operation => [
  'patch',
  model,
  JSON.stringify(attributes),
  attributes,
]

/** The operations that answer a query with these rows. */
export const answer = (
  sid: number,
  rows: Record<string, unknown>[],
  count = rows.length,
  associations = {},
): Operation[] => [
  ...rows.map((row) => put(row)),
  ['splice', sid, [], [[0, rows.map((row) => row.id)]]],
  ['count', sid, count],
  ['ready', sid, associations],
]

export const REVIEWS = { Book: { reviews: { model: 'Review', foreignKey: 'book_id', many: true, owner: false } } }

export const ids = (query: { records: readonly { attributes: { id?: unknown } }[] }) =>
  query.records.map((record) => record.attributes.id)

export class FakeSocket {
  readonly texts: string[] = []
  closed = false
  onmessage?: (event: { data: string }) => void
  onclose?: (event: { code: number }) => void

  constructor(
    readonly url: string,
    readonly protocols: string[],
  ) {}

  send(text: string) {
    this.texts.push(text)
  }

  close() {
    this.closed = true
  }

  /** The commands that the client sent since the last call. */
  commands() {
    return this.texts.splice(0).map((text) => JSON.parse(text))
  }

  frame(frame: object) {
    this.onmessage?.({ data: JSON.stringify(frame) })
  }

  drop(code = 1006) {
    this.onclose?.({ code })
  }
}

export interface FakeRequest {
  line: string
  headers: Record<string, string>
  body: unknown
  reply(status: number, body?: unknown, verdict?: string): Promise<unknown>
  fail(): Promise<unknown>
}

/** A server that does nothing by itself: the test reads what the client sent and scripts each answer. */
export class FakeServer {
  readonly sockets: FakeSocket[] = []
  readonly requests: FakeRequest[] = []
  readonly WebSocket
  #position = 0

  constructor() {
    const { sockets } = this
    this.WebSocket = class extends FakeSocket {
      constructor(url: string, protocols: string[]) {
        super(url, protocols)
        sockets.push(this)
      }
    }
  }

  readonly fetch = (url: string, init: RequestInit) =>
    new Promise<Response>((resolve, reject) => {
      init.signal?.addEventListener('abort', () => reject(new Error('aborted')))
      this.requests.push({
        line: `${init.method ?? 'GET'} ${url.replace('http://shop.test/live-record/', '')}`,
        headers: init.headers as Record<string, string>,
        body: init.body && JSON.parse(init.body as string),
        reply(status, body, verdict) {
          const text = typeof body === 'string' ? body : (JSON.stringify(body) ?? '')
          resolve({
            status,
            ok: status < 300,
            headers: new Headers(verdict ? { 'LiveRecord-Verdict': verdict } : {}),
            text: async () => text,
          } as Response)
          return tick()
        },
        fail() {
          reject(new TypeError('fetch failed'))
          return tick()
        },
      })
    })

  get socket() {
    return this.sockets.at(-1) as FakeSocket
  }

  /** Takes the oldest request, which must be this one. */
  async request(line: string) {
    await tick()
    expect(this.requests[0]?.line).toBe(line)
    return this.requests.shift() as FakeRequest
  }

  /** Welcomes the newest socket, confirms the sync channel, and returns the first batch. */
  async accept(viewer?: string) {
    await tick()
    this.socket.frame({ type: 'welcome' })
    expect(this.socket.commands()).toContainEqual({ command: 'subscribe', identifier: SYNC })
    this.socket.frame({ type: 'confirm_subscription', identifier: SYNC })
    // Without a viewer this is a server of the first release, which names none.
    if (viewer) this.send(['viewer', viewer])
    return this.operations()
  }

  /** Cuts the connection and accepts the next. */
  async reconnect(viewer?: string) {
    const count = this.sockets.length
    this.socket.drop()
    while (this.sockets.length === count) await tick(100)
    return this.accept(viewer)
  }

  /** The operations that the client sent since the last call. */
  async operations(): Promise<Operation[]> {
    await tick()
    return this.socket.commands().flatMap(({ data }) => (data ? JSON.parse(data).ops : []))
  }

  send(...operations: Operation[]) {
    this.socket.frame({ identifier: SYNC, message: operations })
  }

  commit(...operations: Operation[]) {
    this.send(...operations, ['commit', `c${++this.#position}`])
  }
}

/** A client on fake timers. The test fails if the client reports an error that the test has not taken. */
export function start(options: ClientOptions = {}) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] })
  const server = new FakeServer()
  const errors: unknown[] = []
  const client = createClient({
    url: 'ws://shop.test/live-record/cable',
    WebSocket: server.WebSocket,
    fetch: server.fetch,
    fallback: false,
    onError: (error) => errors.push(error),
    ...options,
  })
  onTestFinished(() => {
    client.close()
    vi.useRealTimers()
    vi.restoreAllMocks()
    expect(errors).toEqual([])
  })
  /** Takes the errors that were reported, and gives their codes. */
  const reported = () => errors.splice(0).map((error) => (error as { code?: string }).code)
  return { server, client, errors, reported, Book: client.Model.create({ modelName: 'Book' }) }
}

/** Notes each callback that fires on a model as `name id`. */
export function journal(
  model: ReturnType<typeof start>['Book'],
  names = ['after:create', 'after:update', 'after:destroy'],
) {
  const lines: string[] = []
  for (const name of names) {
    model.addCallback(name as 'after:create', function (code) {
      lines.push([name, this.id(), code ?? []].flat().join(' '))
    })
  }
  return () => lines.splice(0)
}
