// Random writes, replies, frames, cuts, restarts and changes of viewer, against a model of the server.
// SEEDS=5000 runs more of them, and SEED=17 runs one and prints its steps.
import { createClient, type Query } from '@liverecord/client'
import { afterEach, expect, test, vi } from 'vitest'
import { ANONYMOUS, type Line, ModelServer, reply } from './support/model-server.js'
import { tick } from './support/server.js'

const { SEED, SEEDS = 100 } = process.env
const STEPS = 120
const WINDOW = 4
const PEOPLE = ['ann', 'bob']

const NO_VERDICTS = [
  reply(404, '<html>Starting</html>'),
  reply(502, '<html>Bad Gateway</html>'),
  reply(200, '<html>Sign in</html>'),
  reply(200, { status: 'queued' }),
  reply(403, { error: { code: 'forbidden', message: 'A gateway says no' } }),
  reply(500, { error: { code: 'server_error', message: 'The transaction failed' } }),
  reply(503, { error: { code: 'server_error', message: 'The database is away' } }),
]

function generator(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1)
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return state / 2 ** 32
  }
}

interface Made {
  author: string
  title?: string
  stock?: number
  /** The title of the record that it changes. */
  changed?: string
  temporaryId?: string
  outcome?: 'applied' | Error
}

/** One page, its server, and what a person in front of the page knows. */
class World {
  readonly server = new ModelServer()
  readonly made: Made[] = []
  readonly broken: string[] = []
  readonly children: [parent: Made, query: Query][] = []
  readonly client = createClient({
    url: 'ws://shop.test/live-record/cable',
    WebSocket: this.server.WebSocket,
    fetch: this.server.fetch,
    fallback: false,
    onError: (error) => {
      if (!/^(unreachable|unauthorized|write_stalled)$/.test((error as { code: string }).code))
        this.broken.push(`${error}`)
    },
  })
  readonly Book = this.client.Model.create({ modelName: 'Book' })
  readonly window = this.Book.query({ limit: WINDOW })
  /** Whom the page was last told it is. The empty string is after the end of a session. */
  told: string | undefined
  /** Who makes the writes. Unset while the page is reconnecting on purpose, when that is the server's to say. */
  person: string | undefined = 'ann'
  /** Every row that has existed or been inserted, with its owner if it is private. */
  readonly titles = new Map<string, string | undefined>()
  /** What a person writes after their session has ended is on the page until someone else comes. */
  readonly #sinceSignOut = new Set<string>()
  #serial = 0

  constructor(readonly random: () => number) {
    this.server.cookie = 'ann'
    for (const owner of PEOPLE) this.server.add(this.newRow(owner, true), owner)
    this.client.onChange(() => this.check())
    this.window.onChange(() => this.check())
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
      () => (noted.outcome = 'applied'),
      (error) => (noted.outcome = error),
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
    this.#sinceSignOut.add(row.title)
    const inserted = this.Book.insert({ ...row, parent_id: parent?.temporaryId ?? null })
    const { record } = inserted
    const made = this.note({ title: row.title, temporaryId: record.id() }, inserted)
    if (this.children.length < 2) this.children.push([made, this.Book.query({ where: { parent_id: record.id() } })])
  }

  change(remove: boolean) {
    const record = this.pick(Object.values(this.Book.all))
    if (!this.person || !record) return
    const stock = ++this.#serial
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
    if (frame.type === 'disconnect') this.#sinceSignOut.clear()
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
      ([title, owner]) => !owner || owner === (told ?? 'ann') || (!told && this.#sinceSignOut.has(title)),
    )
    if (window.count > possible.length) this.broken.push(`${window.count} are counted of ${possible.length}`)
    for (const title of stored) {
      if (!possible.some(([each]) => each === title)) this.broken.push(`The private ${title} is shown to "${told}"`)
    }
  }

  #ownInserts() {
    return this.made.filter(({ author, title }) => title && author === this.person)
  }

  #refused(title: string) {
    return this.made.some((made) => made.title === title && made.outcome instanceof Error)
  }
}

type Step = (world: World) => unknown

/** Each with how likely it is. */
const steps: Record<string, [weight: number, step: Step]> = {
  insert: [6, (world) => world.insert()],
  save: [5, (world) => world.change(false)],
  remove: [1, (world) => world.change(true)],
  someoneElseInserts: [1, (world) => world.server.add(world.newRow('cy'), 'cy')],
  serverReads: [10, ({ server, line }) => line && server.read(line)],
  serverSends: [10, ({ server, line }) => line && server.round(line)],
  frameArrives: [20, (world) => world.deliver()],
  requestRuns: [8, (world) => world.pick(world.server.calls)?.handle()],
  replyArrives: [8, (world) => world.pick(world.server.calls)?.answer()],
  requestFails: [2, (world) => writeCall(world)?.fail()],
  proxyAnswers: [3, (world) => writeCall(world)?.answer(world.pick(NO_VERDICTS))],
  proxyKeepsRefusing: [
    2,
    async (world) => {
      for (let round = 0; round < 2; round++) {
        writeCall(world)?.answer(reply(413, '<html>Too large</html>'))
        await world.wait(1500, /receipt/)
      }
    },
  ],
  cut: [1, ({ line }) => line?.cut()],
  restart: [
    0.5,
    (world) => {
      if (!world.told) return
      world.line?.cut()
      for (const call of [...world.server.calls]) call.fail()
      if (world.random() < 0.5) world.server.cookie = ANONYMOUS
    },
  ],
  // Until the page has heard once who it is, nothing could tell it that the browser was someone else before.
  viewerChanges: [
    1,
    (world) => world.told === undefined || world.server.switchTo(world.pick([...PEOPLE, ANONYMOUS]) as string),
  ],
  pageConnects: [1, (world) => world.connect()],
  pageGoesOffline: [0.5, ({ client }) => client.disconnect()],
  timePasses: [3, (world) => world.wait(world.random() < 0.1 ? 32_000 : world.random() * 3000, /receipt/)],
}

const writeCall = (world: World) => world.pick([...world.server.calls].filter(({ route }) => route === 'records'))

const deck = Object.entries(steps).flatMap(([name, [weight]]) => Array<string>(weight * 2).fill(name))

/** Each author comes back in turn, and then the page shows what the server has. */
async function expectToConverge(world: World) {
  const { server, client, Book, made } = world
  if (world.told === undefined) world.connect()
  await world.flow(/./)
  for (const person of PEOPLE) {
    server.switchTo(person)
    await world.flow(/./)
    world.connect()
    await world.wait(2000, /./)
    await world.flow(/./)
    expect(made.filter(({ author, outcome }) => author === person && !outcome)).toEqual([])

    const rows = server.visibleTo(person)
    expect(world.window.records.map((record) => record.attributes)).toEqual(rows.slice(0, WINDOW))
    expect(world.window.count).toBe(rows.length)
    for (const record of Object.values(Book.all)) {
      expect([record.attributes, record.hasPendingWrites()]).toEqual([rows.find(({ id }) => id === record.id()), false])
    }
    for (const [{ title, temporaryId = '' }, query] of world.children) {
      const id = server.applied.find(({ body }) => body.title === title)?.id ?? temporaryId
      expect(query.records.map((child) => child.attributes)).toEqual(rows.filter((row) => row.parent_id === id))
      expect(Book.all[temporaryId]).toBe(Book.all[id])
    }
  }
  expect(client.pendingWrites.count).toBe(0)
}

function expectEachWriteOnceByItsAuthor({ server, made }: World) {
  for (const { author, title, stock, outcome } of made) {
    if (outcome instanceof Error) expect(outcome.message).toBe('verdict')
    if (!title && !stock) continue
    const applied = server.applied.filter(({ body }) => (title ? body.title === title : body.stock === stock))
    expect(applied.map(({ viewer }) => viewer)).toEqual(applied.length ? [author] : [])
    if (outcome instanceof Error && title) expect(applied).toEqual([])
    if (outcome === 'applied' && title) expect(applied).toHaveLength(1)
  }
  // Each save has a higher stock than those before it, so no edit is lost if the highest one is what stays.
  for (const row of server.rows.values()) {
    const saves = made.filter(({ changed, stock, author }) => stock && changed === row.title && author === row.owner)
    expect(row.stock).toBe(Math.max(0, ...saves.map(({ stock = 0 }) => stock)))
  }
}

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

test('no write is lost, doubled or sent as another, and nothing is shown twice or to the wrong viewer', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] })
  const seeds = SEED ? [+SEED] : Array.from({ length: +SEEDS }, (_, seed) => seed + 1)
  let applied = 0
  for (const seed of seeds) {
    vi.spyOn(Math, 'random').mockImplementation(generator(-seed))
    const world = new World(generator(seed))
    try {
      for (let count = 0; count < STEPS; count++) {
        const name = world.pick(deck) as string
        await steps[name]?.[1](world)
        await tick()
        world.check()
        if (SEED) console.log(name, world.told, JSON.stringify(Object.values(world.Book.all)))
        expect([...world.broken, ...world.server.faults]).toEqual([])
      }
      await expectToConverge(world)
      expectEachWriteOnceByItsAuthor(world)
      expect([...world.broken, ...world.server.faults]).toEqual([])
    } catch (error) {
      throw new Error(`Seed ${seed} failed`, { cause: error })
    } finally {
      world.client.close()
    }
    await tick()
    expect(vi.getTimerCount()).toBe(0)
    applied += world.server.applied.length
  }
  expect(applied).toBeGreaterThan(seeds.length * 3)
}, 600_000)
