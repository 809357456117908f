import { type Operation, SYNC } from './server.js'

export const ANONYMOUS = 'anonymous'

export interface Row {
  id: number
  /** No two rows, and no two inserts, have the same. */
  title: string
  owner: string
  is_private: boolean
  stock: number
  parent_id: number | null
}

interface Sent {
  key: string
  method: string
  id?: unknown
  temporaryId?: string
  attributes?: Partial<Row>
}

interface Query {
  where: Where
  limit?: number
  members: number[]
  count?: number
}

type Where = { g?: Where[]; parent_id?: unknown; parent_id_in?: unknown[] }

interface Sync {
  client: string
  /** The receipts before this one are not sent. A first connection hears of none from before its first commit. */
  nextReceipt: number | undefined
  replica: Map<number, string>
  queries: Map<number, Query>
  followed: Set<number>
  asked: number[]
  loading: boolean
}

/** A WebSocket whose two directions the test moves on, a frame at a time. */
export class Line {
  readonly toServer: string[] = []
  readonly toClient: { type?: string; message?: Operation[] | number; [field: string]: unknown }[] = []
  open = true
  sync: Sync | undefined
  onmessage?: (event: { data: string }) => void
  onclose?: (event: { code: number }) => void

  constructor(readonly viewer: string) {}

  send(text: string) {
    this.toServer.push(text)
  }

  close() {
    this.open = false
  }

  cut() {
    if (this.open) this.onclose?.({ code: 1006 })
    this.open = false
  }
}

export interface Call {
  route: string
  /** Runs the request on the server, at most once. */
  handle(): void
  /** Gives the client the server's answer, or another. */
  answer(response?: Response): void
  fail(): void
}

const matches = (row: Row, { g = [], parent_id, parent_id_in }: Where): boolean =>
  g.every((group) => matches(row, group)) &&
  (parent_id === undefined || row.parent_id === parent_id) &&
  (parent_id_in?.includes(row.parent_id) ?? true)

/** The protocol in its simplest form: a table, receipts, and rounds that send the difference to a client's replica. */
export class ModelServer {
  readonly rows = new Map<number, Row>()
  /** Each write that was applied, in order. */
  readonly applied: { key: string; client: string; viewer: string; method: string; id: number; body: Partial<Row> }[] =
    []
  /** What the client has sent and should never have. */
  readonly faults: string[] = []
  readonly lines: Line[] = []
  readonly calls = new Set<Call>()
  /** Whom the browser's cookie signs in. */
  cookie = ANONYMOUS
  readonly WebSocket
  #lastId = 0

  constructor() {
    const server = this
    this.WebSocket = class extends Line {
      constructor() {
        super(server.cookie)
        this.toClient.push({ type: 'welcome' })
        server.lines.push(this)
      }
    }
  }

  add(attributes: Partial<Row> & { title: string }, owner: string): Row {
    const row = { stock: 0, is_private: false, parent_id: null, ...attributes, id: ++this.#lastId, owner }
    this.rows.set(row.id, row)
    return row
  }

  visibleTo(viewer: string): Row[] {
    return [...this.rows.values()].filter((row) => !row.is_private || row.owner === viewer)
  }

  /** Ends the session, and with it the connections that it signed in. */
  switchTo(viewer: string) {
    for (const line of this.lines) {
      if (line.viewer === ANONYMOUS || !line.open) continue
      line.sync = undefined
      line.toClient.push({ type: 'disconnect', reason: 'unauthorized', reconnect: false })
    }
    this.cookie = viewer
  }

  readonly fetch = (url: string, init: RequestInit) =>
    new Promise<Response>((resolve, reject) => {
      const viewer = this.cookie
      let response: Response | undefined
      const call: Call = {
        route: new URL(url).pathname.split('/')[2] as string,
        handle: () => {
          response ??= this.#handle(call.route, new URL(url), init, viewer)
        },
        answer: (other) => {
          if (!other) call.handle()
          this.calls.delete(call)
          resolve((other ?? response) as Response)
        },
        fail: () => {
          this.calls.delete(call)
          reject(new TypeError('fetch failed'))
        },
      }
      this.calls.add(call)
      init.signal?.addEventListener('abort', call.fail)
    })

  #handle(route: string, url: URL, init: RequestInit, viewer: string): Response {
    const headers = init.headers as Record<string, string>
    const key = headers['Idempotency-Key'] as string
    const client = headers['LiveRecord-Client'] ?? (key?.split('.')[0] as string)
    const receiptOf = (key: string) => this.applied.find((write) => write.key === key && write.viewer === viewer)
    const written = (key: string) => {
      const id = receiptOf(key)?.id
      return { id, record: this.visibleTo(viewer).find((row) => row.id === id) ?? null }
    }
    if (route === 'viewer') return reply(200, { viewer })
    if (route === 'receipt') return receiptOf(key) ? reply(200, written(key), 'applied') : reply(204)
    if (headers['LiveRecord-Author'] !== viewer) return reply(401, { error: { code: 'unauthorized' }, viewer })

    const body = init.body ? JSON.parse(init.body as string) : {}
    const isOne = route === 'records'
    const writes: Sent[] = isOne
      ? [{ key, method: init.method, id: url.searchParams.get('id'), attributes: body }]
      : body.writes.map((write: Sent, at: number) => ({ ...write, key: `${key}/${at}` }))
    const refusal = receiptOf(writes[0]?.key as string) ? undefined : this.#commit(writes, viewer, client)
    return refusal ?? reply(200, isOne ? written(key) : { writes: writes.map(({ key }) => written(key)) }, 'applied')
  }

  /** Applies all, or none and returns the refusal. */
  #commit(writes: Sent[], viewer: string, client: string): Response | undefined {
    const [rows, applied] = [new Map(this.rows), this.applied.length]
    const real = new Map<unknown, number>()
    for (const { key, method, id: given, temporaryId, attributes = {} } of writes) {
      const body = { ...attributes }
      if (real.has(body.parent_id)) body.parent_id = real.get(body.parent_id)
      const target = real.get(given) ?? given
      if (JSON.stringify([target, body]).includes('~')) {
        this.faults.push(`A temporary id was sent in ${method} ${target} ${JSON.stringify(body)}`)
      }
      const row = this.rows.get(Number(target))
      const isForbidden = method !== 'POST' && row?.owner !== viewer
      if (isForbidden || body.title?.startsWith('invalid')) {
        this.applied.length = applied
        this.rows.clear()
        for (const [id, kept] of rows) this.rows.set(id, kept)
        return isForbidden ? refuse(row ? 403 : 404, row ? 'forbidden' : 'not_found') : refuse(422, 'invalid')
      }
      const id = row?.id ?? this.add(body as Row, viewer).id
      if (temporaryId) real.set(temporaryId, id)
      if (method === 'DELETE') this.rows.delete(id)
      if (method === 'PATCH') this.rows.set(id, { ...(row as Row), ...body })
      this.applied.push({ key, client, viewer, method, id, body })
    }
  }

  /** Runs the commands that have arrived on a line. */
  read(line: Line) {
    for (const { command, data } of line.toServer.splice(0).map((text) => JSON.parse(text))) {
      if (command === 'subscribe') line.toClient.push({ type: 'confirm_subscription', identifier: SYNC })
      if (command !== 'message') continue
      const { ops, viewer } = JSON.parse(data)
      if (viewer !== undefined) {
        line.toClient.push({ identifier: SYNC, message: [['viewer', line.viewer]] })
        const nextReceipt = ops[0][1] ?? undefined
        const sync = {
          client: ops[0][2],
          nextReceipt,
          replica: new Map(),
          queries: new Map(),
          followed: new Set<number>(),
          asked: [],
        }
        line.sync = viewer === null || viewer === line.viewer ? { ...sync, loading: true } : undefined
      }
      if (JSON.stringify(ops).includes('~')) this.faults.push(`A temporary id was sent in ${JSON.stringify(ops)}`)
      if (line.sync) for (const operation of ops) run(line.sync, operation)
    }
  }

  /** Sends a line one commit that brings it up to date, if it is behind. */
  round(line: Line) {
    const { sync, viewer } = line
    if (!sync) return
    const visible = this.visibleTo(viewer)
    const wanted = new Set(sync.followed)
    const operations: Operation[] = this.applied
      .slice(sync.nextReceipt ?? this.applied.length)
      .filter((write) => write.viewer === viewer && write.client === sync.client)
      .map(({ key, id }) => ['wrote', key, 'Book', id])
    sync.nextReceipt = this.applied.length

    for (const [sid, query] of sync.queries) {
      const found = visible.filter((row) => matches(row, query.where))
      const members = found.slice(0, query.limit).map((row) => row.id)
      for (const id of members) wanted.add(id)
      if (`${members}` !== `${query.members}`) operations.push(['splice', sid, query.members, [[0, members]]])
      if (found.length !== query.count) operations.push(['count', sid, found.length])
      if (query.count === undefined) operations.push(['ready', sid, {}])
      Object.assign(query, { members, count: found.length })
    }
    for (const id of new Set([...wanted, ...sync.replica.keys()])) {
      const row = visible.find((each) => each.id === id)
      const stamp = JSON.stringify(row)
      if (row && wanted.has(id)) {
        if (sync.replica.get(id) !== stamp) operations.push(['put', 'Book', stamp, row])
        sync.replica.set(id, stamp)
      } else if (sync.replica.delete(id) || sync.asked.includes(id)) {
        operations.push([row ? 'release' : this.rows.has(id) ? 'hide' : 'destroy', 'Book', id])
        if (!this.rows.has(id)) sync.followed.delete(id)
      }
    }
    if (sync.asked.length) operations.push(['followed', 'Book', sync.asked.splice(0)])
    if (operations.length || sync.loading) {
      line.toClient.push({ identifier: SYNC, message: [...operations, ['commit', sync.nextReceipt]] })
    }
    sync.loading = false
  }
}

// biome-ignore lint/suspicious/noExplicitAny: the operands differ by operation
function run(sync: Sync, [name, subject, operand]: [string, number, any]) {
  if (name === 'have') for (let at = 0; at < operand.length; at += 2) sync.replica.set(operand[at], operand[at + 1])
  if (name === 'open') sync.queries.set(subject, { ...operand, members: [], count: undefined })
  if (name === 'members') sync.queries.get(subject)?.members.push(...operand)
  if (name === 'close') sync.queries.delete(subject)
  if (name === 'follow') sync.asked.push(...operand)
  if (name === 'follow') for (const id of operand) sync.followed.add(id)
  if (name === 'unfollow') for (const id of operand) sync.followed.delete(id)
}

export function reply(status: number, body?: unknown, verdict?: string): Response {
  const text = typeof body === 'string' ? body : (JSON.stringify(body) ?? '')
  const headers = new Headers(verdict ? { 'LiveRecord-Verdict': verdict } : {})
  return { status, ok: status < 300, headers, text: async () => text } as Response
}

const refuse = (status: number, code: string) => reply(status, { error: { code, message: 'verdict' } }, 'refused')
