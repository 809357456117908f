import { InheritedWriteError } from '@liverecord/client/storage'
import { expect, test, vi } from 'vitest'
import { FakeDevice } from './support/device.js'
import { DUNE, openLoadedPage, openPage, SAVED, titles } from './support/pages.js'
import { type FakeServer, put, tick } from './support/server.js'

const KIM = { id: 7, title: 'Kim' }
const WEEK = 7 * 24 * 3_600_000
const ignore = () => {}

/** Connects as Ann, and answers that the server is up and has applied nothing. */
async function comeOnline(server: FakeServer) {
  await server.accept('ann')
  server.commit(['count', 1, 2], ['ready', 1, {}])
  while (/^POST (viewer|receipt)/.test(`${server.requests[0]?.line}`)) await server.requests.shift()?.reply(204)
}

test('offline writes show after a reload, and are sent in order before newer ones', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.client.disconnect()
  const inserted = first.Book.insert({ title: 'Kim' })
  for (const write of [inserted, inserted.record.save({ stock: 3 }), first.Book.all[2]?.remove()]) write?.catch(ignore)
  await tick(10)
  await first.kill()

  const { server, client, Book, books } = await openPage(device)
  Book.all[inserted.record.id()]?.save({ stock: 4 }).catch(ignore)
  expect([titles(books), client.pendingWrites.count]).toEqual([['Dune', 'Kim'], 4])
  await comeOnline(server)
  await (await server.request('POST records/Book')).reply(201, { id: 7, record: KIM }, 'applied')
  for (const [line, id, body] of [
    ['PATCH', 7, { stock: 3 }],
    ['DELETE', 2, undefined],
    ['PATCH', 7, { stock: 4 }],
  ]) {
    const request = await server.request(`${line} records/Book?id=${id}`)
    expect([request.body, request.headers['LiveRecord-Author']]).toEqual([body, 'ann'])
    await request.reply(200, { id, record: null }, 'applied')
  }
  expect(client.pendingWrites.count).toBe(0)
})

test('a write is stored before it is sent, and another tab repeats it under its key and with its age', async () => {
  const device = new FakeDevice()
  const [first, second] = [await openLoadedPage(device), await openLoadedPage(device)]
  device.beforeWrite = () => expect(first.server.requests).toEqual([])
  first.Book.insert({ title: 'Kim' }).catch(ignore)
  const sent = await first.server.request('POST records/Book')
  device.beforeWrite = undefined
  second.server.commit(put(KIM), ['splice', 1, [], [[2, [7]]]])
  await tick(2000)
  expect(second.server.requests).toEqual([])

  await first.kill()
  const again = await second.server.request('POST records/Book')
  expect(again.headers).toMatchObject({ 'Idempotency-Key': sent.headers['Idempotency-Key'], 'LiveRecord-Age': '2000' })
  expect(again.headers['LiveRecord-Client']).not.toBe(sent.headers['LiveRecord-Client'])
  expect(titles(second.books)).toEqual(['Dune', 'Emma', 'Kim'])
  await again.reply(201, { id: 7, record: KIM }, 'applied')
  second.server.commit(['followed', 'Book', [7]])
  await tick(SAVED)
  expect([titles(second.books), device.keys('writes/')]).toEqual([['Dune', 'Emma', 'Kim'], []])
})

test('only one of several tabs inherits, and offline they leave that to a page that reloads', async () => {
  const device = new FakeDevice()
  const tabs = [await openLoadedPage(device), await openLoadedPage(device), await openLoadedPage(device)]
  const [first, ...others] = tabs
  const waiting = () => others.map(({ client }) => client.pendingWrites.count).sort()
  for (const { client } of tabs) client.disconnect()
  await tick(5000)
  first?.Book.insert({ title: 'Kim' }).catch(ignore)
  await tick()
  await first?.kill()
  const reloaded = await openPage(device)
  reloaded.client.disconnect()
  await tick(5000)
  expect([titles(reloaded.books), waiting()]).toEqual([
    ['Dune', 'Emma', 'Kim'],
    [0, 0],
  ])
  await reloaded.kill()
  await tick(5000)
  expect(waiting()).toEqual([0, 1])
})

test('a write does not age while the server cannot be reached', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.server.socket.drop()
  first.Book.all[1]?.save({ stock: 5 }).catch(ignore)
  await (await first.server.request('POST viewer')).fail()
  await first.kill()

  vi.setSystemTime(Date.now() + WEEK)
  const { server } = await openPage(device)
  await comeOnline(server)
  expect((await server.request('PATCH records/Book?id=1')).headers['LiveRecord-Age']).toBe('0')
})

test('the refusal of an inherited write reaches onError with what was written', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.Book.all[1]?.save({ stock: 5 }).catch(ignore)
  await tick()
  await first.kill()

  vi.setSystemTime(Date.now() + WEEK)
  const { server, Book, errors } = await openPage(device)
  await comeOnline(server)
  const request = await server.request('PATCH records/Book?id=1')
  expect(+(request.headers['LiveRecord-Age'] as string)).toBeGreaterThanOrEqual(WEEK)
  await request.reply(410, { error: { code: 'expired', message: 'Too old' } }, 'refused')
  expect(errors[0]).toBeInstanceOf(InheritedWriteError)
  expect(errors.splice(0)).toMatchObject([
    { code: 'expired', writes: [{ action: 'save', model: 'Book', id: 1, attributes: { stock: 5 } }] },
  ])
  expect([Book.all[1]?.stock(), device.keys('writes/')]).toEqual([1, []])
})

test('an accepted write shows after a reload though the records lack it, and is not sent again', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.Book.insert({ title: 'Kim' })
  await (await first.server.request('POST records/Book')).reply(201, { id: 7, record: KIM }, 'applied')
  await first.kill()

  const { server, client, books } = await openPage(device)
  expect([titles(books), client.pendingWrites.count, server.requests]).toEqual([['Dune', 'Emma', 'Kim'], 0, []])
})

test('a stored write names the version that its author saw', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.client.Model.create({ modelName: 'Book', version: 'version' })
  first.server.commit(put({ ...DUNE, version: 3 }))
  first.client.disconnect()
  for (const stock of [5, 6]) first.Book.all[1]?.save({ stock }).catch(ignore)
  await tick()
  await first.kill()

  const { server } = await openPage(device)
  await comeOnline(server)
  const request = await server.request('PATCH records/Book?id=1')
  expect(request.body).toEqual({ stock: 5, version: 3 })
  await request.reply(200, { id: 1, record: { ...DUNE, stock: 5, version: 4 } }, 'applied')
  expect((await server.request('PATCH records/Book?id=1')).body).toEqual({ stock: 6, version: 4 })
})

test('after signing out, writes wait off the page for their author', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.Book.insert({ title: 'Private' }).catch(ignore)
  first.server.socket.frame({ type: 'disconnect', reason: 'unauthorized', reconnect: false })
  await tick()
  await first.kill()

  const { server, Book } = await openPage(device)
  expect(Object.keys(Book.all)).toEqual([])
  await server.accept('bob')
  server.commit(['ready', 1, {}])
  expect([Object.keys(Book.all), server.requests]).toEqual([[], []])
  await server.reconnect('ann')
  await tick(1000)
  const lines = server.requests.map(({ line, headers }) => `${line} ${headers['LiveRecord-Author']}`)
  expect(lines).toContain('POST records/Book ann')
})

test('closing a client leaves its writes for the next, also without Web Locks', async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device, { locks: false })
  const inserted = first.Book.insert({ title: 'Kim' })
  first.client.close()
  await expect(inserted).rejects.toMatchObject({ code: 'closed' })
  await tick()
  expect(titles((await openPage(device, { locks: false })).books)).toEqual(['Dune', 'Emma', 'Kim'])
})

test('a write that is too large to store is still sent, and a damaged one is dropped', async () => {
  const device = new FakeDevice()
  device.entries.set('writes/old/old.1/', '{"format":1,"key":7}')
  const { server, Book, reported } = await openLoadedPage(device, { maxSize: 2000 })
  Book.insert({ title: '.'.repeat(3000) }).catch(ignore)
  await server.request('POST records/Book')
  expect([reported(), device.keys('writes/')]).toEqual([['storage_failed', 'storage_failed'], []])
})

test('when storage fails, a stored write stays there until it is sent from memory', async () => {
  const device = new FakeDevice()
  const { server, client, Book, reported } = await openLoadedPage(device)
  client.disconnect()
  Book.insert({ title: 'Kim' }).catch(ignore)
  await tick()
  device.beforeWrite = ({ put }) => {
    if (Object.keys(put).length) throw new Error('QuotaExceededError')
  }
  Book.insert({ title: 'Lolita' }).catch(ignore)
  await tick()
  expect([reported(), device.keys('').length, device.text.includes('Kim')]).toEqual([['storage_failed'], 1, true])

  client.connect()
  await comeOnline(server)
  await server.request('POST records/Book')
  expect(device.keys('')).toEqual([])
})

test("an inherited insert is not shown beside the row that its first page's request makes late", async () => {
  const device = new FakeDevice()
  const first = await openLoadedPage(device)
  first.Book.insert({ title: 'Kim' }).catch(ignore)
  await first.server.request('POST records/Book')
  await first.kill()

  const { server, books } = await openPage(device)
  await comeOnline(server)
  const again = await server.request('POST records/Book')
  await (await server.request('POST receipt/Book')).reply(204)
  expect([books.stale, titles(books)]).toEqual([false, ['Dune', 'Emma', 'Kim']])
  server.commit(put(KIM), ['splice', 1, [], [[2, [7]]]])
  expect(titles(books)).toEqual(['Dune', 'Emma', 'Kim'])
  await again.reply(201, { id: 7, record: KIM }, 'applied')
  expect(books.records.map((book) => book.id())).toEqual([1, 2, 7])
})
