import { readFileSync } from 'node:fs'
import { createStorage } from '@liverecord/client/storage'
import { expect, test } from 'vitest'
import { FakeDevice } from './support/device.js'
import { DUNE, EMMA, openLoadedPage, openPage, SAVED, titles } from './support/pages.js'
import { answer, patch, put, REVIEWS, start, tick } from './support/server.js'

async function usedDevice() {
  const device = new FakeDevice()
  await (await openLoadedPage(device)).kill()
  return device
}

test('a known query shows at once as stale, and resumes from what it has', async () => {
  const { server, books } = await openPage(await usedDevice())
  await books.ready
  expect(books).toMatchObject({ loading: false, stale: true, count: 2, countIsExact: true })
  expect(titles(books)).toEqual(['Dune', 'Emma'])

  const greeting = await server.accept('ann')
  expect(greeting).toContainEqual(['have', 'Book', [1, 's1', 2, 's2']])
  expect(greeting).toContainEqual(['members', 1, [1, 2]])
  server.commit(patch({ id: 2, title: 'Emma II' }), ['count', 1, 2], ['ready', 1, {}])
  expect([books.stale, titles(books)]).toEqual([false, ['Dune', 'Emma II']])
})

test('included records are stored, and pending writes are no part of them', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.Book.query({ include: 'reviews' })
  const review = (id: number) => put({ id, book_id: 1, body: `R${id}` }, 'Review')
  await tick()
  first.server.commit(...answer(2, [DUNE], 1, REVIEWS), review(5))
  await tick(SAVED)
  for (const write of [first.client.Model.all.Review?.all[5]?.remove(), first.Book.all[1]?.save({ title: 'Unsent' })])
    write?.catch(() => {})
  first.server.commit(review(6))
  await tick(SAVED)
  await first.kill()
  for (const key of device.keys('writes/')) device.entries.delete(key)

  const found = (await openPage(device)).Book.query({ include: 'reviews' })
  await found.ready
  expect([titles(found), found.records[0]?.reviews().length]).toEqual([['Dune'], 2])
})

test('a query that opens after the greeting shows what is stored until its full answer replaces it', async () => {
  const device = await usedDevice()
  const { server, Book } = start({ storage: device.openTab().storage })
  Book.query({ limit: 0 })
  await server.accept('ann')
  const late = Book.query({ sort: 'title' })
  expect((await server.operations()).map(([name]) => name)).toEqual(['open', 'end'])
  expect([late.stale, titles(late)]).toEqual([true, ['Dune', 'Emma']])

  server.commit(...answer(2, [EMMA]))
  expect([late.stale, titles(late), Object.keys(Book.all)]).toEqual([false, ['Emma'], ['2']])
  expect(await server.reconnect('ann')).toContainEqual(['have', 'Book', [2, 's2']])
})

test('a change rewrites only its own part of a large query, and a burst is one save', async () => {
  const device = new FakeDevice()
  const { server } = await openPage(device)
  await server.accept('ann')
  const rows = Array.from({ length: 1000 }, (_, at) => ({ id: at + 1, stock: 0 }))
  server.commit(...answer(1, rows))
  await tick(100)
  device.changes.length = 0
  for (let stock = 1; stock < 10; stock++) server.commit(patch({ id: 500, stock }))
  await tick(SAVED)
  expect(device.changes.map(({ put }) => Object.keys(put).length)).toEqual([2])
  expect(device.text).toContain('{\\"id\\":500,\\"stock\\":9}')
})

test('two tabs at different commits leave one of those commits, never a mix', async () => {
  const device = new FakeDevice()
  const load = async () => {
    const page = await openPage(device)
    const [, , members = []] = (await page.server.accept('ann')).find(([name]) => name === 'members') ?? []
    const rows = Array.from({ length: 100 }, (_, at) => ({ id: at + 1, stock: 0 }))
    page.server.commit(['splice', 1, members, []], ...answer(1, rows))
    await tick(SAVED)
    return page
  }
  const [ahead, behind] = [await load(), await load()]
  const move = (to: number, stock: number) => [patch({ id: 1, stock: -stock }), patch({ id: to, stock: 1 })]
  ahead.server.commit(...move(50, 1))
  ahead.server.commit(...move(100, 2))
  await tick(SAVED)
  behind.server.commit(...move(50, 1))
  await tick(SAVED)
  const { books } = await openPage(device)
  expect([books.records.length, books.records.reduce((sum, book) => sum + book.stock(), 0)]).toEqual([100, 0])
})

test('a record that is hidden or deleted leaves the device, also from a closed query', async () => {
  const device = new FakeDevice()
  const { server, Book } = await openLoadedPage(device)
  const other = Book.query({ limit: 2 })
  await tick()
  server.commit(...answer(2, [DUNE, EMMA]))
  other.close()
  await tick(SAVED)
  expect(device.keys('query/').filter((key) => key.endsWith('head'))).toHaveLength(2)

  server.commit(['hide', 'Book', 2], ['splice', 1, [2], []])
  const again = Book.query({ limit: 2 })
  await tick()
  expect(titles(again)).toEqual([])
  await tick(SAVED)
  expect([device.text.includes('Dune'), device.text.includes('Emma')]).toEqual([true, false])
})

test('a query that is refused now leaves the page and the device', async () => {
  const device = await usedDevice()
  const { server, books } = await openPage(device)
  await server.accept('ann')
  server.commit(['error', 1, 'forbidden', 'No'])
  await tick(SAVED)
  expect([books.stale, titles(books), device.keys('query/')]).toEqual([false, [], []])
})

test.each(['bob', 'anonymous'])('the records are erased when the server says that it is %s', async (viewer) => {
  const device = await usedDevice()
  const { server, books, Book } = await openPage(device)
  await server.accept(viewer)
  expect([books.loading, books.stale, Object.keys(Book.all), device.keys('query/')]).toEqual([true, false, [], []])
})

test("the same name in another tenant gets none of the first tenant's records or writes", async () => {
  const device = new FakeDevice()
  const acme = await openPage(device)
  await acme.server.accept('ann.acme')
  acme.server.commit(...answer(1, [DUNE]))
  acme.Book.insert({ title: 'Private' }).catch(() => {})
  await tick(SAVED)
  await acme.kill()
  expect(device.text).toContain('Dune')

  const { server, books } = await openPage(device)
  await server.accept('ann.globex')
  server.commit(...answer(1, [EMMA]))
  await tick()
  await server.requests.find(({ line }) => line === 'POST receipt/Book')?.reply(204)
  await tick(SAVED)
  expect(titles(books)).toEqual(['Emma'])
  expect([device.text.includes('Dune'), device.text.includes('Private')]).toEqual([false, true])
  expect(server.requests.map(({ headers }) => headers['LiveRecord-Author'])).not.toContain('ann.globex')
})

test('signing out erases the records, and a tab that has not heard of it stores no more', async () => {
  const device = new FakeDevice()
  const [first, second] = [await openLoadedPage(device), await openLoadedPage(device)]
  first.server.socket.frame({ type: 'disconnect', reason: 'unauthorized', reconnect: false })
  await tick()
  expect(device.keys('query/')).toEqual([])
  second.server.commit(patch({ id: 1, stock: 5 }))
  await tick(SAVED)
  expect(device.keys('query/')).toEqual([])
})

test('clear erases everything, and the page stores again after its next connection', async () => {
  const device = new FakeDevice()
  const { server, storage, Book } = await openLoadedPage(device)
  Book.insert({ title: 'Kim' }).catch(() => {})
  await storage.clear()
  server.commit(patch({ id: 1, stock: 5 }))
  await tick(SAVED)
  expect(device.text).toBe('[]')
  await server.reconnect('ann')
  await tick(SAVED)
  expect([device.text.includes('Dune'), device.text.includes('Kim')]).toEqual([true, false])
})

test('the queries that were used longest ago make room, and one that can never fit is reported', async () => {
  const device = new FakeDevice()
  const { server, Book, reported } = await openLoadedPage(device, { maxSize: 4000 })
  for (const [sid, size] of [1000, 1000, 1000, 5000].entries()) {
    Book.query({ offset: sid + 1 })
    await tick()
    server.commit(...answer(sid + 2, [{ id: 10 + sid, title: `Big${sid}`.padEnd(size) }]))
    await tick(SAVED)
  }
  expect(device.text.match(/Big\d/g)).toEqual(['Big1', 'Big2'])
  expect(reported()).toEqual(['storage_failed'])
})

test.each(['catalog', 'head', 'members', 'rows/0'])('a damaged %s is reported and replaced', async (part) => {
  for (const damage of ['{"format":1', 'null', '[[]]']) {
    const device = await usedDevice()
    device.entries.set(device.keys('').find((key) => key.endsWith(part)) as string, damage)
    const { server, books, reported, kill } = await openPage(device)
    expect([books.loading, reported()]).toEqual([true, ['storage_failed']])
    await server.accept('ann')
    server.commit(...answer(1, [EMMA]))
    await tick(SAVED)
    await kill()
    const next = await openPage(device)
    expect(titles(next.books)).toEqual(['Emma'])
    await next.kill()
  }
})

test('on a full disk the records make room for the writes', async () => {
  const device = await usedDevice()
  device.beforeWrite = ({ put }) => {
    if (Object.keys(put).some((key) => key.startsWith('query/'))) throw new Error('QuotaExceededError')
  }
  const { Book, errors } = await openLoadedPage(device)
  Book.insert({ title: 'Kim' }).catch(() => {})
  await tick()
  expect(errors.splice(0)).toMatchObject([{ code: 'storage_failed', message: expect.stringContaining('Quota') }])
  expect([device.keys('query/').length, device.keys('writes/').length]).toEqual([0, 1])
})

test.each([
  ['is refused', () => Promise.reject(new Error('SecurityError'))],
  ['never answers', () => new Promise<never>(() => {})],
])('with a database that %s, the client works from memory and says so once', async (_, fail) => {
  new FakeDevice().openTab()
  const { server, Book, reported } = start({ storage: createStorage({ read: fail, write: fail }) })
  const books = Book.query()
  await tick(1000)
  await server.accept('ann')
  server.commit(...answer(1, [DUNE]))
  expect(titles(books)).toEqual(['Dune'])
  const saved = Book.all[1]?.save({ stock: 2 })
  for (let waited = 0; waited < 3; waited++) {
    server.socket.frame({ type: 'ping' })
    await tick(3000)
  }
  await (await server.request('PATCH records/Book?id=1')).reply(200, { id: 1, record: DUNE }, 'applied')
  await saved
  expect(reported()).toEqual(['storage_failed'])
})

test('what a later release has stored is left as it is', async () => {
  const device = new FakeDevice()
  device.entries.set('catalog', '{"format":2}')
  const { books, errors } = await openLoadedPage(device)
  expect([titles(books), device.changes]).toEqual([['Dune', 'Emma'], []])
  expect(errors.splice(0)).toMatchObject([{ message: expect.stringContaining('format 2') }])
})

// Devices have this. The file never changes: a new format gets a file of its own.
test('format 1 is read', async () => {
  const device = new FakeDevice()
  device.entries = new Map(JSON.parse(readFileSync('test/support/format-1.json', 'utf8')))
  const { server, books } = await openPage(device)
  expect(books.records.map((book) => `${book.title()} ${book.stock()}`)).toEqual(['Dune 5', 'Kim 0'])
  await server.accept('ann')
  await (await server.request('POST viewer')).reply(200, { viewer: 'ann' })
  expect((await server.request('PATCH records/Book?id=1')).headers['Idempotency-Key']).toBe('old.1')
})
