import { expect, test, vi } from 'vitest'
import { answer, ids, journal, patch, put, REVIEWS, start, tick } from './support/server.js'

const DUNE = { id: 1, title: 'Dune', stock: 1, version: 0 }
const INVALID = { error: { code: 'invalid', message: 'Not valid', fields: { title: ['must not be blank'] } } }

async function shop(options = {}) {
  const world = start()
  const { server, client, Book } = world
  client.Model.create({ modelName: 'Book', version: 'version' })
  const query = Book.query(options)
  await server.accept()
  server.commit(...answer(1, [DUNE], 1, REVIEWS))
  /** Each different thing that the page has shown. */
  const shown: string[] = []
  query.subscribe(({ records, count }) => {
    const line = `${records.map((record) => record.title())} (${count})`
    if (line !== shown.at(-1)) shown.push(line)
  })
  return { ...world, query, shown, book: query.records[0] as (typeof query.records)[0], log: journal(Book) }
}

const EMMA = { id: 2, title: 'Emma', user_id: 7 }
const pushEmma = [put(EMMA), ['splice', 1, [], [[1, [2]]]], ['count', 1, 2]] as Parameters<
  ReturnType<typeof start>['server']['commit']
>

test('an insert whose push beats the reply is one record, counted once', async () => {
  const { server, Book, query, shown, log } = await shop()
  const inserted = Book.insert({ title: 'Emma' })
  const { clientKey } = inserted.record
  const temporary = inserted.record.id()
  const request = await server.request('POST records/Book')
  expect(request.body).toEqual({ title: 'Emma' })
  server.commit(...pushEmma, ['wrote', request.headers['Idempotency-Key'], 'Book', 2])
  expect(Object.keys(Book.all)).toEqual(['1', '2'])
  await request.reply(201, { id: 2, record: EMMA })
  expect(await inserted).toBe(inserted.record)
  expect(query.records[1]).toBe(inserted.record)
  expect([inserted.record.attributes, inserted.record.clientKey]).toEqual([EMMA, clientKey])
  expect(shown).toEqual(['Dune (1)', 'Dune,Emma (2)'])
  expect(log()).toEqual([`after:create ${temporary}`, 'after:update 2'])
  expect(await server.operations()).toEqual([])
})

test('an insert whose reply beats the push stays until the barrier is answered', async () => {
  const { server, Book, query, shown } = await shop()
  const inserted = Book.insert({ title: 'Emma' })
  await (await server.request('POST records/Book')).reply(201, { id: 2, record: EMMA })
  expect((await inserted).user_id()).toBe(7)
  expect(await server.operations()).toEqual([['follow', 'Book', [2]], ['end']])
  server.commit(...pushEmma, ['followed', 'Book', [2]])
  expect(shown).toEqual(['Dune (1)', 'Dune,Emma (2)'])
  expect(await server.operations()).toEqual([['unfollow', 'Book', [2]]])
  query.close()
  expect(Object.keys(Book.all)).toEqual([])
})

test('a push that could not be linked is merged when the reply comes', async () => {
  const { server, Book, query } = await shop()
  const inserted = Book.insert({ title: 'Emma' })
  const request = await server.request('POST records/Book')
  server.commit(...pushEmma)
  const twin = Book.all[2]
  await request.reply(201, { id: 2, record: EMMA })
  server.commit(patch({ id: 2, user_id: 8 }), ['followed', 'Book', [2]])
  expect([ids(query), query.count, Object.keys(Book.all)]).toEqual([[1, 2], 2, ['1', '2']])
  expect(Book.all[2]).toBe(inserted.record)
  expect(twin?.user_id()).toBe(8)
})

test('an inserted record that no query takes stays live, and a hidden one leaves quietly', async () => {
  const { server, Book } = await shop({ where: { title: 'Dune' } })
  Book.insert({ title: 'Emma' })
  Book.insert({ title: 'Hidden' })
  await (await server.request('POST records/Book')).reply(201, { id: 2, record: EMMA })
  await (await server.request('POST records/Book')).reply(201, { id: 3, record: null })
  await server.operations()
  server.commit(put(EMMA), ['hide', 'Book', 3], ['followed', 'Book', [2, 3]])
  expect([Object.keys(Book.all), Book.all[2]?.isSubscribed()]).toEqual([['1', '2'], true])
  expect(await server.operations()).toEqual([['unfollow', 'Book', [3]]])
})

test('a save stays on top of pushes, and a refusal shows what they brought', async () => {
  const { server, book } = await shop()
  const saved = book.save({ title: '' })
  saved.catch(() => {})
  const request = await server.request('PATCH records/Book?id=1')
  server.commit(patch({ id: 1, title: 'Theirs', stock: 9 }))
  expect([book.title(), book.stock()]).toEqual(['', 9])
  await request.reply(422, INVALID)
  await expect(saved).rejects.toMatchObject(INVALID.error)
  expect(book.title()).toBe('Theirs')
})

test('chained saves keep their order, never flicker, and use the version of the previous reply', async () => {
  const { server, book, shown } = await shop()
  book.save({ title: 'A' })
  book.save({ title: 'B' })
  const first = await server.request('PATCH records/Book?id=1')
  expect([first.body, server.requests]).toEqual([{ title: 'A', version: 0 }, []])
  await first.reply(200, { id: 1, record: { ...DUNE, title: 'A', version: 1 } })
  const second = await server.request('PATCH records/Book?id=1')
  expect(second.body).toEqual({ title: 'B', version: 1 })
  await second.reply(200, { id: 1, record: { ...DUNE, title: 'B', version: 2 } })
  expect([await server.operations(), book.version()]).toEqual([[['follow', 'Book', [1]], ['end']], 2])

  // This answers a question from before the second reply, so it may lack the second write.
  server.commit(patch({ id: 1, title: 'A', version: 1 }), ['followed', 'Book', [1]])
  expect(await server.operations()).toEqual([['follow', 'Book', [1]], ['end']])
  server.commit(patch({ id: 1, title: 'B', version: 2 }), ['followed', 'Book', [1]])
  server.commit(patch({ id: 1, title: 'Theirs', version: 3 }))
  expect(shown).toEqual(['Dune (1)', 'A (1)', 'B (1)', 'Theirs (1)'])
})

test('a late reply does not take a record back', async () => {
  const { server, book, shown } = await shop()
  book.save({ title: 'Mine' })
  const request = await server.request('PATCH records/Book?id=1')
  server.commit(patch({ id: 1, title: 'Mine' }), ['wrote', request.headers['Idempotency-Key'], 'Book', 1])
  server.commit(patch({ id: 1, title: 'Theirs' }))
  await request.reply(200, { id: 1, record: { ...DUNE, title: 'Mine' } })
  expect(shown).toEqual(['Dune (1)', 'Mine (1)', 'Theirs (1)'])
})

test('a removal hides at once, returns on refusal, and is one destroy when accepted', async () => {
  const { server, book, shown, log } = await shop()
  const refused = book.remove().catch((error) => error.code)
  await (await server.request('DELETE records/Book?id=1')).reply(403, { error: { code: 'forbidden' } })
  expect(await refused).toBe('forbidden')
  book.remove()
  await (await server.request('DELETE records/Book?id=1')).reply(200, { id: 1, record: null })
  await server.operations()
  server.commit(['destroy', 'Book', 1], ['splice', 1, [1], []], ['count', 1, 0], ['followed', 'Book', [1]])
  expect(shown).toEqual(['Dune (1)', ' (0)', 'Dune (1)', ' (0)'])
  expect(log()).toEqual(['after:destroy 1', 'after:create 1', 'after:destroy 1'])
  expect(await server.operations()).toEqual([])
})

test('a child of a pending parent gets the real id', async () => {
  const { server, client, Book } = await shop({ include: 'reviews' })
  const Review = client.Model.create({ modelName: 'Review' })
  const { record: parent } = Book.insert({ title: 'Emma' })
  const temporary = parent.id()
  const { record: child } = Review.insert({ book_id: temporary })
  parent.save({ stock: 3 }).catch(() => {})
  expect(parent.reviews()).toEqual([child])
  await (await server.request('POST records/Book')).reply(201, { id: 2, record: { ...EMMA, version: 0 } })
  expect([parent.reviews(), parent.stock()]).toEqual([[child], 3])
  const request = await server.request('POST records/Review')
  expect(request.body).toEqual({ book_id: 2 })
  await request.reply(201, { id: 5, record: { id: 5, book_id: 2 } })
  expect((await server.request('PATCH records/Book?id=2')).body).toEqual({ stock: 3, version: 0 })
  const late = Review.insert({ book_id: temporary })
  late.catch(() => {})
  expect(late.record.book_id()).toBe(2)
})

test('a refused parent takes its children with it', async () => {
  const { server, client, Book, shown } = await shop()
  const Review = client.Model.create({ modelName: 'Review' })
  const parent = Book.insert({ title: '' })
  const child = Review.insert({ book_id: parent.record.id() })
  const outcomes = Promise.allSettled([parent, child, child.record.save({ rating: 1 })])
  await (await server.request('POST records/Book')).reply(422, INVALID)
  expect(await outcomes).toMatchObject(Array(3).fill({ reason: { code: 'invalid' } }))
  expect([Object.keys(Review.all), server.requests, shown.at(-1)]).toEqual([[], [], 'Dune (1)'])
})

test('a write that gets no answer is repeated under the same key', async () => {
  const { server, book, reported } = await shop()
  const saved = book.save({ title: 'Mine' })
  const first = await server.request('PATCH records/Book?id=1')
  await first.fail()
  await tick(1000)
  await (await server.request('PATCH records/Book?id=1')).reply(503, '<html>')
  await tick(1500)
  await server.request('PATCH records/Book?id=1')
  await tick(33_000)
  const last = await server.request('PATCH records/Book?id=1')
  expect([last.headers, last.body, book.title()]).toEqual([first.headers, first.body, 'Mine'])
  await last.reply(200, { id: 1, record: null })
  await saved
  // Nobody answered the socket either.
  expect(reported()).toEqual(['unreachable'])
})

test('writes wait out an offline spell, and close rejects them', async () => {
  const { server, client, book, shown } = await shop()
  client.disconnect()
  book.save({ title: 'Offline' })
  await tick(60_000)
  expect(server.requests).toEqual([])
  client.connect()
  await (await server.request('PATCH records/Book?id=1')).reply(200, { id: 1, record: { ...DUNE, title: 'Offline' } })
  expect(await server.accept()).toContainEqual(['follow', 'Book', [1]])
  server.commit(put({ ...DUNE, title: 'Offline' }), ['followed', 'Book', [1]], ['ready', 1, {}])
  expect(shown).toEqual(['Dune (1)', 'Offline (1)'])

  const outcomes = Promise.allSettled([book.save({ stock: 1 }), book.remove()])
  await tick()
  client.close()
  expect(await outcomes).toMatchObject(Array(2).fill({ reason: { code: 'closed' } }))
  expect(vi.getTimerCount()).toBe(0)
})

test('an odd id is escaped, and a token goes along', async () => {
  const { server, Book } = start({ token: () => 'secret' })
  new Book({ id: 'a/b?c' }).remove().catch(() => {})
  expect((await server.request('DELETE records/Book?id=a%2Fb%3Fc')).headers.Authorization).toBe('Bearer secret')
})
