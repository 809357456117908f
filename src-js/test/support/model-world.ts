import {
  type Client,
  type ClientOptions,
  createClient,
  type LiveRecordError,
  type Model,
  type Query,
} from '@liverecord/client'
import { ANONYMOUS, type Line, ModelServer } from './model-server.js'
import { tick } from './server.js'

export const WINDOW = 4
export const PEOPLE = ['ann', 'bob']

export interface Made {
  author: string
  title?: string
  stock?: number
  /** The title of the record that it changes. */
  changed?: string
  temporaryId?: string
  /** A write is `inherited` if its page went before it had ended. */
  outcome?: 'applied' | 'inherited' | Error
}

/** One page, its server, and what a person in front of the page knows. */
export class World {
  readonly server = new ModelServer()
  readonly made: Made[] = []
  readonly broken: string[] = []
  readonly children: [parent: Made, query: Query][] = []
  client!: Client
  Book!: Model
  window!: Query
  /** Whom the page was last told it is. The empty string is after the end of a session. */
  told: string | undefined
  /** Who makes the writes. Unset while the page is reconnecting on purpose, when that is the server's to say. */
  person: string | undefined = 'ann'
  /** Every row that has existed or been inserted, with its owner if it is private. */
  readonly titles = new Map<string, string | undefined>()
  /** What a person writes after their session has ended is on the page until someone else comes. */
  readonly sinceSignOut = new Set<string>()
  readonly removed = new Set<string | undefined>()
  #serial = 0

  constructor(readonly random: () => number) {
    this.server.cookie = 'ann'
    for (const owner of PEOPLE) this.server.add(this.newRow(owner, true), owner)
  }

  open(options: ClientOptions = {}) {
    const client = createClient({
      url: 'ws://shop.test/live-record/cable',
      WebSocket: this.server.WebSocket,
      fetch: this.server.fetch,
      fallback: false,
      onError: (error) => client === this.client && this.reported(error as LiveRecordError),
      ...options,
    })
    this.client = client
    this.Book = client.Model.create({ modelName: 'Book' })
    this.window = this.Book.query({ limit: WINDOW })
    client.onChange(() => client === this.client && this.check())
    this.window.onChange(() => client === this.client && this.check())
  }

  close() {
    this.client.close()
  }

  reported(error: LiveRecordError) {
    if (!/^(unreachable|unauthorized|write_stalled)$/.test(error.code)) this.broken.push(`${error}`)
  }

  pick<T>(items: Iterable<T>): T | undefined {
    const all = [...items]
    return all[Math.floor(this.random() * all.length)]
  }

  get line(): Line | undefined {
    return this.server.lines.findLast((line) => line.open)
  }

  newRow(owner: string, is_private = this.random() < 0.4, prefix = 'T') {
    const title = `${prefix}${++this.#serial}`
    this.titles.set(title, is_private ? owner : undefined)
    return { title, is_private }
  }

  note(made: Omit<Made, 'author'>, write: Promise<unknown>): Made {
    const noted: Made = { ...made, author: this.person as string }
    this.made.push(noted)
    write.then(
      () => (noted.outcome ??= 'applied'),
      (error) => (noted.outcome ??= error),
    )
    return noted
  }

  insert() {
    if (!this.person) return
    const parent =
      this.random() < 0.4
        ? this.pick(this.#ownInserts().filter(({ title }) => title?.[0] === 'T' && !this.#refused(title)))
        : undefined
    const row = this.newRow(this.person, undefined, this.random() < 0.1 ? 'invalid' : 'T')
    this.sinceSignOut.add(row.title)
    const inserted = this.Book.insert({ ...row, parent_id: parent?.temporaryId ?? null })
    const { record } = inserted
    const made = this.note({ title: row.title, temporaryId: record.id() }, inserted)
    if (this.children.length < 2) this.children.push([made, this.Book.query({ where: { parent_id: record.id() } })])
  }

  change(remove: boolean) {
    const record = this.pick(Object.values(this.Book.all))
    if (!this.person || !record) return
    const stock = ++this.#serial
    if (remove) this.removed.add(record.attributes.title)
    if (remove) this.note({}, record.remove())
    else this.note({ changed: record.attributes.title, stock }, record.save({ stock }))
  }

  deliver(line = this.line) {
    const frame = line?.open && line.toClient.shift()
    if (!frame) return
    const [name, viewer] = (Array.isArray(frame.message) && frame.message[0]) || []
    if (name === 'viewer') this.told = viewer as string
    if (name === 'viewer') this.person = viewer === ANONYMOUS ? undefined : this.told
    if (frame.type === 'disconnect' && this.told !== ANONYMOUS && this.told) this.told = ''
    if (frame.type === 'disconnect') this.sinceSignOut.clear()
    line.onmessage?.({ data: JSON.stringify(frame) })
  }

  connect() {
    this.person = undefined
    this.client.connect()
  }

  /** Lets the connection catch up. Of the requests, only those for `routes` are answered. */
  async flow(routes: RegExp) {
    for (let busy = true; busy; ) {
      await tick()
      const { line, server } = this
      const calls = [...server.calls].filter(({ route }) => routes.test(route))
      if (line) server.read(line)
      if (line) server.round(line)
      busy = calls.length > 0 || !!line?.toClient.length
      this.deliver()
      for (const call of calls) call.answer()
    }
  }

  async wait(milliseconds: number, routes: RegExp) {
    for (let left = milliseconds; left > 0; left -= 2000) {
      await this.flow(routes)
      this.line?.onmessage?.({ data: '{"type":"ping"}' })
      await tick(Math.min(left, 2000))
    }
  }

  /** What must hold whenever the application can look. */
  check() {
    const { told, window } = this
    const stored = Object.values(this.Book.all)
      .map((record) => record.attributes.title)
      .filter(Boolean)
    const lists = [window, ...this.children.map(([, query]) => query)].map(({ records }) =>
      records.map((record) => record.attributes.title).filter(Boolean),
    )
    for (const titles of [stored, ...lists]) {
      if (new Set(titles).size < titles.length) this.broken.push(`A record is shown twice in ${titles}`)
    }
    const possible = [...this.titles].filter(
      ([title, owner]) => !owner || owner === (told ?? 'ann') || (!told && this.sinceSignOut.has(title)),
    )
    if (window.count > possible.length) this.broken.push(`${window.count} are counted of ${possible.length}`)
    for (const title of stored) {
      if (!possible.some(([each]) => each === title)) this.broken.push(`The private ${title} is shown to "${told}"`)
    }
  }

  #ownInserts() {
    return this.made.filter(({ author, temporaryId }) => temporaryId && author === this.person)
  }

  #refused(title: string) {
    return this.made.some((made) => made.title === title && made.outcome instanceof Error)
  }
}
