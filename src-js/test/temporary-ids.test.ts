// @vitest-environment jsdom
import '@liverecord/client/dom'
import { expect, test } from 'vitest'
import { answer, ids, patch, put, start, tick } from './support/server.js'
import { DUNE, refusal, signedIn, watch } from './support/shop.js'

const NEW = { id: 3, title: 'New' }

async function inserting() {
  const world = await signedIn()
  const inserted = world.Book.insert({ title: 'New' })
  watch(inserted)
  const request = await world.next('POST records/Book')
  const land = () => request.reply(201, { id: 3, record: NEW }, 'applied')
  return { ...world, request, land, record: inserted.record, temporary: inserted.record.id() }
}

const opened = (operations: unknown[][]) => operations.filter(([name]) => name === 'open').map((open) => open[2])

test('after the insert has landed, its temporary id stands for the real one', async () => {
  const { server, client, Book, record, temporary, land, next } = await inserting()
  await land()
  await server.operations()
  expect([Book.all[temporary], Object.keys(Book.all)]).toEqual([record, ['1', '2', '3']])

  Book.query({ where: { g: [{ id_in: [temporary, 9] }] }, scope: { like: temporary } })
  Book.subscribe({ where: { id_gt: temporary } })
  expect(opened(await server.operations())).toMatchObject([
    { where: { g: [{ id_in: [3, 9] }] }, scope: { like: [3] } },
    { where: { id_gt: 3 } },
  ])
  client.subscriptions.create({ channel: 'Viewers', book_id: temporary })
  expect(JSON.parse(server.socket.commands()[0].identifier).book_id).toBe(3)
  watch(new Book({ id: temporary }).save({ shelf: { beside_ids: [temporary] } }))
  expect((await next('PATCH records/Book?id=3')).body).toEqual({ shelf: { beside_ids: [3] } })
})

test('a query by a temporary id is answered at once, and moves to the real id without a blink', async () => {
  const { server, client, request, temporary, land } = await inserting()
  const Review = client.Model.create({ modelName: 'Review' })
  const reviews = Review.query({ where: { book_id_in: [1, temporary], author_id_not_eq: temporary } })
  const review = Review.insert({ book_id: temporary, author_id: 5 })
  watch(review)
  expect(opened(await server.operations())).toMatchObject([
    { where: { g: [{ author_id_not_in: [] }, { book_id_in: [1] }] } },
  ])
  server.commit(...answer(2, []))
  await reviews.ready
  const shown = new Set<string>()
  reviews.subscribe(({ records, count }) => shown.add(`${records.map((each) => each === review.record)} ${count}`))

  server.commit(['wrote', request.headers['Idempotency-Key'], 'Book', 3])
  await land()
  const second = await server.request('POST records/Review')
  server.commit(['wrote', second.headers['Idempotency-Key'], 'Review', 8])
  expect(opened(await server.operations())).toMatchObject([{ where: { book_id_in: [1, 3], author_id_not_eq: 3 } }])
  server.commit(
    put({ id: 8, book_id: 3, author_id: 5 }, 'Review'),
    ['splice', 3, [], [[0, [8]]]],
    ['count', 3, 1],
    ['ready', 3, {}],
  )
  expect([[...shown], ids(reviews), reviews.loading]).toEqual([['true 1'], [8], false])
  expect(await server.operations()).toEqual([['close', 2]])
})

test('a query that moves to the real id before its first answer keeps what it shows', async () => {
  const { server, client, request, temporary, land } = await inserting()
  const Review = client.Model.create({ modelName: 'Review' })
  watch(Review.insert({ book_id: temporary }))
  const reviews = Review.query({ where: { book_id: temporary } })
  await server.operations()
  const shown = new Set<string>()
  reviews.subscribe(({ records, count }) => shown.add(`${records.length} ${count}`))

  server.commit(['wrote', request.headers['Idempotency-Key'], 'Book', 3])
  await land()
  const second = await server.request('POST records/Review')
  server.commit(['wrote', second.headers['Idempotency-Key'], 'Review', 8])

  expect([[...shown], reviews.loading]).toEqual([['1 1'], true])
})

test('a query or feed that needs the real id waits for it', async () => {
  const { server, Book, temporary, land } = await inserting()
  Book.query({ where: { id_lt: temporary } })
  Book.subscribe({ where: { sequel_id: temporary } })
  expect(await server.operations()).toEqual([])
  await land()
  expect(opened(await server.operations())).toMatchObject([{ where: { sequel_id: 3 } }, { where: { id_lt: 3 } }])
})

test('if the insert is refused, a query that waited is left to the server, and nothing follows the id', async () => {
  const { server, Book, request, record, temporary } = await inserting()
  Book.query({ where: { id_lt: temporary } })
  record.subscribe()
  await request.reply(422, refusal('invalid'), 'refused')
  expect((await server.operations()).map(([name]) => name)).toEqual(['open', 'end'])
  expect(Book.all[temporary]).toBeUndefined()
})

test('an element that is bound to a temporary id goes on showing the record', async () => {
  const { server, client, temporary, land } = await inserting()
  client.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
  document.body.innerHTML = `<p data-live-record-update-from="Book-${temporary}-title" data-live-record-destroy-from="Book-${temporary}"></p>`
  await land()
  await server.operations()
  server.commit(put(NEW), ['followed', 'Book', [3]])
  server.commit(patch({ id: 3, title: 'Renamed' }))
  expect(document.body.textContent).toBe('Renamed')
  server.commit(['destroy', 'Book', 3])
  expect(document.body.innerHTML).toBe('')
})

async function insertedBeforeFirstCommit() {
  const world = start()
  const { server, Book } = world
  const query = Book.query()
  const shown = new Set<string>()
  await server.accept('ann')
  watch(Book.insert({ title: 'New' }))
  query.subscribe(({ records, count }) => shown.add(`${records.map((book) => book.title())} ${count}`))
  await server.request('POST records/Book')
  server.commit(...answer(1, [DUNE, NEW]))
  return { ...world, query, shown, receipt: await server.request('POST receipt/Book') }
}

test('an insert that a first load contains is one record, although its reply has not come', async () => {
  const { server, shown, receipt } = await insertedBeforeFirstCommit()
  await receipt.reply(200, { id: 3, record: NEW })
  expect(await server.operations()).toEqual([['follow', 'Book', [3]], ['end']])
  server.commit(['followed', 'Book', [3]])
  expect([...shown]).toEqual(['New 1', 'Dune,New 2'])
})

test('a first load does not wait for ever for a receipt', async () => {
  const { query } = await insertedBeforeFirstCommit()
  expect(query.loading).toBe(true)
  await tick(5000)
  expect(query.loading).toBe(false)
})

test('a change to a record beyond the window is not counted as another record', async () => {
  const { server, Book } = start()
  const query = Book.query({ limit: 1 })
  await server.accept('ann')
  server.commit(...answer(1, [DUNE], 5))
  watch(new Book({ id: 4 }).save({ stock: 1 }))
  expect(query.count).toBe(5)
})
