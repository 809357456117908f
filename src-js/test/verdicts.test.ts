import { expect, test } from 'vitest'
import { start, tick } from './support/server.js'
import { DUNE, EMMA, refusal, signedIn, watch } from './support/shop.js'

const SAVE_DUNE = 'PATCH records/Book?id=1'
const SAVE_EMMA = 'PATCH records/Book?id=2'

test.each([
  ['a starting server', 404, '<html>Not Found</html>'],
  ['a failed transaction', 500, refusal('server_error')],
  ['a database that is away', 503, refusal('server_error')],
  ["a proxy's limit", 413, '<html>Too large</html>'],
  ["a proxy's sign-in page", 200, '<html>Sign in</html>'],
  ["a proxy's empty success", 204, undefined],
  ["a gateway's success", 202, { id: 'job-7' }],
  ["a gateway's error in the library's form", 404, refusal('not_found')],
  ['a refused origin', 403, refusal('forbidden')],
  ['a bad token', 401, refusal('unauthorized')],
])('the answer of %s ends no write', async (_, status, body) => {
  const { dune, next } = await signedIn()
  const saved = watch(dune.save({ title: 'Mine' }))
  const first = await next(SAVE_DUNE)
  await first.reply(status, body)
  const second = await next(SAVE_DUNE)
  expect([saved.outcome, dune.title(), second.headers]).toEqual(['pending', 'Mine', first.headers])
  await second.reply(200, { id: 1, record: { ...DUNE, title: 'Mine' } }, 'applied')
  expect(saved.outcome).toBe('saved')
})

test.each([
  [422, 'invalid', 'refused'],
  [404, 'not_found', 'refused'],
  [500, 'server_error', 'failed'],
])("the library's verdict %s ends a write", async (status, code, verdict) => {
  const { dune, next } = await signedIn()
  const saved = watch(dune.save({ title: 'Mine' }))
  await (await next(SAVE_DUNE)).reply(status, refusal(code), verdict)
  expect([saved.outcome, dune.title()]).toEqual([code, 'Dune'])
})

const LARGE = 'é'.repeat(1_000_000)
const ASK_SIZE = `POST size/${2 * LARGE.length + '{"title":""}'.length}`

test('a write that the server would cut off is refused before its upload', async () => {
  const { dune, next } = await signedIn()
  const saved = watch(dune.save({ title: LARGE }))
  await (await next(ASK_SIZE)).reply(413, refusal('limit_exceeded'), 'refused')
  expect([saved.outcome, dune.title()]).toEqual(['limit_exceeded', 'Dune'])
})

test.each([
  ['allows its size', 204, undefined],
  ['is of the first release', 404, refusal('not_found')],
])('a large write is sent to a server that %s', async (_, status, body) => {
  const { dune, next } = await signedIn()
  const saved = watch(dune.save({ title: LARGE }))
  await (await next(ASK_SIZE)).reply(status, body)
  await (await next(SAVE_DUNE)).reply(200, { id: 1, record: { ...DUNE, title: LARGE } }, 'applied')
  expect(saved.outcome).toBe('saved')
})

test.each([
  ['hangs', () => new Promise<string>(() => {})],
  ['throws', () => Promise.reject(new Error('No token'))],
])('a token function that %s is called again', async (_, broken) => {
  const tokens = [async () => 'first', broken, async () => 'third']
  const { dune, next } = await signedIn('ann', { token: () => tokens.shift()?.() })
  watch(dune.save({ title: 'Mine' }))
  expect((await next(SAVE_DUNE)).headers.Authorization).toBe('Bearer third')
})

test('a fetch that ignores its signal, and a body that never ends, are given up', async () => {
  const answers = [new Promise<Response>(() => {}), Promise.resolve({ ok: true, text: () => new Promise(() => {}) })]
  const { Book, reported } = start({
    fetch: async () => ((await answers.shift()) as Response) ?? Response.json({ id: 1, record: null }),
  })
  const inserted = watch(Book.insert({ title: 'Emma' }))
  await tick(95_000)
  expect([inserted.outcome, reported()]).toEqual(['saved', ['unreachable']])
})

test('a large upload gets time by its size, and more each time that it runs out', async () => {
  const { server, dune, wait, next } = await signedIn()
  const saved = watch(dune.save({ title: 'x'.repeat(1_500_000) }))
  const allowSize = async () => (await next('POST size/1500012')).reply(204)
  await allowSize()
  await next(SAVE_DUNE)
  await wait(200_000)
  expect(server.requests).toEqual([])
  await allowSize()
  const second = await next(SAVE_DUNE)
  await wait(400_000)
  await second.reply(200, { id: 1, record: null }, 'applied')
  expect([saved.outcome, server.requests]).toEqual(['saved', []])
})

test('a write that keeps failing is reported once, lets the others pass, and is still tried', async () => {
  const { server, client, Book, reported, emma, next } = await signedIn()
  const huge = Book.insert({ title: 'Huge' })
  const review = client.Model.create({ modelName: 'Review' }).insert({ book_id: huge.record.id() })
  const writes = [watch(huge), watch(review), watch(emma.save({ stock: 3 }))]
  await (await next('POST records/Book')).reply(413, '<html>')
  expect([server.requests, reported()]).toEqual([[], []])
  await (await next('POST records/Book')).reply(413, '<html>')
  await (await server.request(SAVE_EMMA)).reply(200, { id: 2, record: EMMA }, 'applied')
  await (await next('POST records/Book')).reply(413, '<html>')
  expect([writes.map(({ outcome }) => outcome), reported()]).toEqual([
    ['pending', 'pending', 'saved'],
    ['write_stalled'],
  ])

  await (await next('POST records/Book')).reply(201, { id: 3, record: null }, 'applied')
  expect((await server.request('POST records/Review')).body).toEqual({ book_id: 3 })
})

test('a later save passes a stalled one of the same record, which then cannot undo it', async () => {
  const { dune, reported, next } = await signedIn()
  const stalled = watch(dune.save({ title: 'Huge', stock: 5 }))
  watch(dune.save({ title: 'Small' }))
  const first = await next(SAVE_DUNE)
  await first.reply(413)
  await (await next(SAVE_DUNE)).reply(413)
  const later = await next(SAVE_DUNE)
  expect(later.body).toEqual({ title: 'Small' })
  await later.reply(200, { id: 1, record: { ...DUNE, title: 'Small' } }, 'applied')
  const rest = await next(SAVE_DUNE)
  expect(rest.body).toEqual({ stock: 5 })
  expect(rest.headers['Idempotency-Key']).not.toBe(first.headers['Idempotency-Key'])
  await rest.reply(200, { id: 1, record: { ...DUNE, title: 'Small', stock: 5 } }, 'applied')
  expect([stalled.outcome, reported()]).toEqual(['saved', ['write_stalled']])
})

test('a stalled save is not repeated while a later one of the same record may have been applied', async () => {
  const { server, dune, reported, wait, next } = await signedIn()
  watch(dune.save({ stock: 5 }))
  watch(dune.save({ stock: 6 }))
  for (let round = 0; round < 2; round++) await (await next(SAVE_DUNE)).reply(413)
  for (let round = 0; round < 4; round++) {
    const request = await next(SAVE_DUNE)
    await wait(5000)
    expect([request.body, server.requests]).toEqual([{ stock: 6 }, []])
    await request.fail()
  }
  expect(reported()).toEqual(['write_stalled'])
})

test('while the database is away the order holds, and the wait is reported once', async () => {
  const { server, dune, emma, reported, next } = await signedIn()
  watch(dune.save({ stock: 7 }))
  watch(emma.save({ stock: 8 }))
  for (let round = 0; round < 20; round++) await (await next(SAVE_DUNE)).reply(503, refusal('server_error'))
  expect([server.requests, reported()]).toEqual([[], ['write_stalled']])
})

test('a page can show which records have unconfirmed changes, and how many writes wait', async () => {
  const { client, query, dune, emma, next } = await signedIn()
  const counts: number[] = []
  const marks: string[] = []
  client.pendingWrites.subscribe((count) => counts.push(count))
  query.onChange(() => marks.push(`${dune.hasPendingWrites()} ${emma.hasPendingWrites()}`))
  watch(dune.save({ stock: 1 }))
  watch(emma.save({ stock: 9 }))
  await (await next(SAVE_DUNE)).reply(200, { id: 1, record: DUNE }, 'applied')
  await (await next(SAVE_EMMA)).reply(403, refusal('forbidden'), 'refused')
  expect(counts).toEqual([0, 1, 2, 1, 0])
  expect(marks).toEqual(['true false', 'true true', 'false true', 'false false'])
})
