import { expect, test, vi } from 'vitest'
import { answer, ids, journal, patch, put, REVIEWS, start, tick } from './support/server.js'

const rows = (...list: number[]) => list.map((id) => ({ id, title: `T${id}` }))

async function loaded(options = {}, list = rows(1, 2, 3)) {
  const world = start()
  const query = world.Book.query(options)
  await world.server.accept()
  world.server.commit(...answer(1, list, 30))
  await query.ready
  const changed = vi.fn()
  query.onChange(changed)
  return { ...world, query, changed }
}

test('options go out in one form', async () => {
  const { server, Book } = start()
  Book.query({
    where: { g: [{ a_eq: undefined, b_gt: 2n }] },
    sort: 'price desc',
    limit: 0,
    include: 'reviews',
    scope: 'mine',
  })
  Book.query({ scope: { overdue: 3, between: [1, 2] }, offset: 20 })
  const [, first, second] = await server.accept()
  expect(first?.[2]).toEqual({
    kind: 'query',
    model: 'Book',
    where: { g: [{ b_gt: '2' }] },
    sort: ['price desc'],
    limit: 0,
    offset: 0,
    include: ['reviews'],
    scope: { mine: [] },
  })
  expect(second?.[2]).toMatchObject({ scope: { overdue: [3], between: [1, 2] }, offset: 20 })
})

test('rows enter, move and leave in one change, and leaving is not a destroy', async () => {
  const { server, Book, query, changed } = await loaded()
  const log = journal(Book)
  server.commit(
    put({ id: 4 }),
    [
      'splice',
      1,
      [2, 3],
      [
        [0, [3]],
        [2, [4]],
      ],
    ],
    ['release', 'Book', 2],
    ['count', 1, 31],
  )
  expect([ids(query), query.count, Book.all[2]]).toEqual([[3, 1, 4], 31, undefined])
  expect(changed).toHaveBeenCalledOnce()
  expect(log()).toEqual(['after:create 4'])
})

test('an edit is a change with the same array, and an unrelated commit is none', async () => {
  const { server, Book, query, changed } = await loaded()
  const { records } = query
  new Book({ id: 9 }).create()
  await server.reconnect()
  server.commit(put({ id: 9, title: 'Other' }), ['followed', 'Book', [9]], ['count', 1, 30], ['ready', 1, {}])
  expect(changed).not.toHaveBeenCalled()
  server.commit(patch({ id: 2, title: 'Edited' }))
  expect(changed).toHaveBeenCalledOnce()
  expect(query.records).toBe(records)
})

test('equal queries share a subscription, which ends with its last user', async () => {
  const { server, Book, query } = await loaded({ where: { a: 1, b: 2 }, sort: 'id' })
  const second = Book.query({ sort: ['id'], where: { b: 2, a: 1 } })
  expect([ids(second), second.loading]).toEqual([[1, 2, 3], false])
  await second.ready
  query.close()
  query.close()
  expect(await server.operations()).toEqual([])
  second.close()
  expect(await server.operations()).toEqual([['close', 1]])
})

test('close and open in one tick cost nothing', async () => {
  const { server, Book, query } = await loaded()
  const log = journal(Book)
  const [first] = query.records
  query.close()
  const again = Book.query()
  Book.query({ limit: 1 }).close()
  expect(again.records[0]).toBe(first)
  expect(Book.all[1]).toBe(first)
  expect([await server.operations(), log()]).toEqual([[], []])
})

test('close frees at once what nothing else holds, and late frames do not bring it back', async () => {
  const { server, Book, query } = await loaded()
  Book.query({ limit: 1 })
  Book.all[2]?.subscribe()
  await server.operations()
  server.commit(['splice', 2, [], [[0, [1]]]], ['ready', 2, {}], ['followed', 'Book', [2]])
  const log = journal(Book)
  query.close()
  expect(Object.keys(Book.all)).toEqual(['1', '2'])
  await server.operations()
  server.commit(patch({ id: 3, title: 'Late' }), put({ id: 4 }), ['splice', 1, [], [[0, [4]]]])
  expect([Object.keys(Book.all), log()]).toEqual([['1', '2'], []])

  // The server believes that the client has 3, so it sends no put.
  server.commit(['splice', 2, [1], [[0, [3]]]], ['release', 'Book', 1], ['release', 'Book', 4])
  expect(Book.all[3]?.title()).toBe('Late')
  expect((await server.reconnect())[1]).toEqual(['have', 'Book', [2, 's2', 3, expect.any(String)]])
})

test('includes bring accessors, follow re-parenting, and are freed on close', async () => {
  const { server, client, Book } = start()
  const query = Book.query({ include: ['reviews'] })
  await server.accept()
  server.commit(put({ id: 7, book_id: 1 }, 'Review'), ...answer(1, rows(1, 2), 2, REVIEWS))
  const Review = client.Model.all.Review as typeof Book
  const counts: unknown[] = []
  query.subscribe(({ records }) => counts.push(records.map((book) => book.reviews().length)))
  server.commit(patch({ id: 7, book_id: 2 }, 'Review'))
  server.commit(patch({ id: 7, body: 'Edited' }, 'Review'))
  new Review({ id: 8, book_id: 99 }).create()
  expect(counts).toEqual([
    [1, 0],
    [0, 1],
    [0, 1],
  ])
  query.close()
  expect(Object.keys(Review.all)).toEqual(['8'])
})

test('a growing window keeps its rows until the larger one is ready', async () => {
  const { server, query, changed } = await loaded({ limit: 3 })
  const [first] = query.records
  const grown = query.loadMore(2)
  expect(await server.operations()).toMatchObject([['open', 2, { limit: 5 }], ['end']])
  expect([ids(query), query.loading]).toEqual([[1, 2, 3], true])
  changed.mockClear()
  server.commit(
    patch({ id: 1, title: 'New' }),
    put({ id: 4 }),
    ['splice', 2, [], [[0, [1, 2, 3, 4]]]],
    ['ready', 2, {}],
  )
  await grown
  expect([ids(query), query.loading, query.records[0] === first]).toEqual([[1, 2, 3, 4], false, true])
  expect(changed).toHaveBeenCalledOnce()
  expect(await server.operations()).toEqual([['close', 1]])
})

test('only the latest of several updates counts', async () => {
  const { server, query } = await loaded()
  query.update({ where: { title_cont: 'd' } })
  await server.operations()
  query.update({ where: { title_cont: 'du' } })
  expect(await server.operations()).toMatchObject([['close', 2], ['open', 3, {}], ['end']])
  server.commit(...answer(2, rows(8)))
  expect(ids(query)).toEqual([1, 2, 3])
  server.commit(...answer(3, rows(9)))
  expect(ids(query)).toEqual([9])
})

test('a refusal rejects ready without an unhandled rejection, and a new viewer is asked for again', async () => {
  const { server, client, Book } = start()
  const query = Book.query({ where: { reference_id_eq: 'x' } })
  await server.accept()
  server.commit(['error', 1, 'forbidden', 'reference_id may not be queried'])
  await tick(10)
  expect([query.error?.code, query.loading]).toEqual(['forbidden', false])
  await expect(query.ready).rejects.toMatchObject({ name: 'LiveRecordError', code: 'forbidden' })

  client.connect()
  await server.accept()
  server.commit(...answer(1, rows(1)))
  await query.ready
  expect([query.error, ids(query)]).toEqual([undefined, [1]])
})

test('a query that the server ends is emptied', async () => {
  const { server, Book, query, changed } = await loaded()
  server.commit(['error', 1, 'limit_exceeded', 'too many rows'])
  expect([ids(query), query.count, query.error?.code, Object.keys(Book.all)]).toEqual([[], 0, 'limit_exceeded', []])
  expect(changed).toHaveBeenCalledOnce()
})

test('closing a query or the client rejects whoever still waits', async () => {
  const { client, Book } = start()
  const [closed, open] = [Book.query(), Book.query({ limit: 1 })]
  closed.close()
  await expect(closed.ready).rejects.toMatchObject({ code: 'closed' })
  client.close()
  await expect(open.ready).rejects.toMatchObject({ code: 'closed' })
  await expect(Book.query({ limit: 2 }).ready).rejects.toMatchObject({ code: 'closed' })
})
