import { expect, onTestFinished, vi } from 'vitest'
import { ANONYMOUS, reply } from './model-server.js'
import { PEOPLE, WINDOW, type World } from './model-world.js'
import { tick } from './server.js'

const { SEED, SEEDS = 100 } = process.env
const STEPS = 120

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

export type Steps<W> = Record<string, [weight: number, step: (world: W) => unknown]>

/** Each with how likely it is. */
export const steps: Steps<World> = {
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

const writeCall = (world: World) =>
  world.pick([...world.server.calls].filter(({ route }) => /records|transaction/.test(route)))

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
    for (const [{ title, temporaryId = '', outcome }, query] of world.children) {
      // Only its author can learn the id of an insert, and their turn is still to come.
      if (!outcome) continue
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

/** Plays each seed in a world of its own. No timer may be left `afterClose` milliseconds after its end. */
export async function play<W extends World>(
  create: (random: () => number) => W,
  steps: Steps<W>,
  { expectMore, afterClose = 0 }: { expectMore?: (world: W) => unknown; afterClose?: number } = {},
) {
  onTestFinished(() => {
    vi.useRealTimers()
    vi.restoreAllMocks()
  })
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'] })
  const seeds = SEED ? [+SEED] : Array.from({ length: +SEEDS }, (_, seed) => seed + 1)
  const deck = Object.entries(steps).flatMap(([name, [weight]]) => Array<string>(weight * 2).fill(name))
  let applied = 0
  for (const seed of seeds) {
    vi.spyOn(Math, 'random').mockImplementation(generator(-seed))
    const world = create(generator(seed))
    world.open()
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
      await expectMore?.(world)
      expect([...world.broken, ...world.server.faults]).toEqual([])
    } catch (error) {
      throw new Error(`Seed ${seed} failed`, { cause: error })
    } finally {
      world.close()
    }
    await tick(afterClose)
    expect(vi.getTimerCount()).toBe(0)
    applied += world.server.applied.length
  }
  expect(applied).toBeGreaterThan(seeds.length * 3)
}
