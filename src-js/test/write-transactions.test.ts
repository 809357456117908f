import '@liverecord/client/transactions'
import { expect, test } from 'vitest'
import { DUNE, EMMA, titles } from './support/pages.js'
import { answer, patch, put, start, tick } from './support/server.js'

const INVALID = { error: { code: 'invalid', message: 'No', fields: { body: ['must not be blank'] } } }

async function shop() {
  const page = start()
  const { client, server, Book } = page
  const books = Book.query({ sort: 'title' })
  await server.accept('ann')
  server.commit(...answer(1, [DUNE, EMMA]))
  const Review = client.Model.create({ modelName: 'Review' })
  /** The store after each commit. */
  const seen: string[] = []
  client.onChange(() => {
    const all = [...Object.values(Book.all), ...Object.values(Review.all)]
    seen.push(all.map(({ attributes: { title, body, stock = '' } }) => `${title ?? body}${stock}`).join())
  })
  const [dune, emma] = books.records as [(typeof books.records)[0], (typeof books.records)[0]]
  return { ...page, books, Review, seen, dune, emma }
}

test('writes show together, go as one request, and name each other', async () => {
  const { client, server, Book, Review, seen, dune, emma } = await shop()
  const { transaction } = client
  const done = transaction(() => {
    const { record } = Book.insert({ title: 'Kim' })
    Review.insert({ book_id: record.id(), body: 'Fine' })
    dune.save({ stock: dune.stock() + 1 })
    dune.save({ stock: dune.stock() + 1 })
    emma.remove()
    return record
  })
  expect(seen).toEqual(['Dune3,Kim,Fine'])
  expect(client.pendingWrites.count).toBe(1)

  const request = await server.request('POST transaction')
  const [book, review] = [Object.keys(Book.all)[1], Object.keys(Review.all)[0]]
  expect(request.body).toEqual({
    writes: [
      { method: 'POST', model: 'Book', temporaryId: book, attributes: { title: 'Kim' } },
      { method: 'POST', model: 'Review', temporaryId: review, attributes: { book_id: book, body: 'Fine' } },
      { method: 'PATCH', model: 'Book', id: 1, attributes: { stock: 2 } },
      { method: 'PATCH', model: 'Book', id: 1, attributes: { stock: 3 } },
      { method: 'DELETE', model: 'Book', id: 2 },
    ],
  })
  const records = [{ id: 7, title: 'Kim' }, { id: 9, book_id: 7, body: 'Fine' }, DUNE, { ...DUNE, stock: 3 }]
  const writes = [...records.map((record) => ({ id: record.id, record })), { id: 2, record: null }]
  await request.reply(200, { writes }, 'applied')
  expect((await done).id()).toBe(7)
  expect(seen).toEqual(['Dune3,Kim,Fine', 'Dune3,Kim,Fine'])
  expect([Review.all[9]?.book_id(), client.pendingWrites.count, server.requests]).toEqual([7, 0, []])
})

test('a refusal rolls all back at once, with what depends on it', async () => {
  const { client, server, Book, Review, seen, dune } = await shop()
  const done = client.transaction(() => {
    dune.save({ stock: 5 })
    return [Book.insert({ title: 'Kim' })] as const
  })
  const later = client.transaction(() => Review.insert({ book_id: Object.keys(Book.all)[2], body: 'Late' }))
  const failures = Promise.allSettled([done, later])
  seen.length = 0
  await (await server.request('POST transaction')).reply(422, INVALID, 'refused')
  expect(await failures).toMatchObject([{ reason: INVALID.error }, { reason: INVALID.error }])
  expect([seen, server.requests]).toEqual([['Dune1,Emma2'], []])
})

test('a callback that throws, or is asynchronous, shows and sends nothing', async () => {
  const { client, server, seen, dune } = await shop()
  const thrown = client.transaction(() => {
    dune.save({ stock: 5 })
    throw new Error('changed my mind')
  })
  await expect(thrown).rejects.toThrow('changed my mind')
  await expect(client.transaction(async () => void dune.save({ stock: 6 }))).rejects.toThrow(/asynchronous/)
  await expect(client.transaction(() => 'nothing')).resolves.toBe('nothing')
  expect([seen, server.requests, dune.stock(), dune.hasPendingWrites()]).toEqual([[], [], 1, false])
})

test('an inner transaction joins the outer one, and takes back only its own writes if it throws', async () => {
  const { client, server, dune, emma } = await shop()
  const outer = client.transaction(() => {
    client.transaction(() => dune.save({ stock: 5 }))
    const failing = () => {
      emma.remove()
      throw new Error('no')
    }
    expect(() => client.transaction(failing)).toThrow('no')
  })
  outer.catch(() => {})
  expect((await server.request('POST transaction')).body).toMatchObject({ writes: [{ id: 1 }] })
})

test('it is repeated under one key, and its rows are shown once if they come before the answer', async () => {
  const { client, server, Book, books } = await shop()
  const done = client.transaction(() => Book.insert({ title: 'Kim' }))
  const first = await server.request('POST transaction')
  const key = first.headers['Idempotency-Key']
  await first.reply(200, { writes: [] })
  const kim = { id: 7, title: 'Kim' }
  server.commit(['wrote', `${key}/0`, 'Book', 7], put(kim), ['splice', 1, [], [[2, [7]]]])
  expect(titles(books)).toEqual(['Dune', 'Emma', 'Kim'])
  await tick(1000)
  const second = await server.request('POST transaction')
  expect([second.headers['Idempotency-Key'], second.body]).toEqual([key, first.body])
  await second.reply(200, { writes: [{ id: 7, record: kim }] }, 'applied')
  expect(await done).toBe(Book.all[7])
})

test('a stalled one is passed by writes of other records, but not by those of its own', async () => {
  const { client, server, Book, dune, emma, reported } = await shop()
  const ignore = () => {}
  client.transaction(() => [dune.save({ stock: 5 }), emma.save({ stock: 5 })]).catch(ignore)
  emma.save({ stock: 6 }).catch(ignore)
  Book.insert({ title: 'Kim' }).catch(ignore)
  await (await server.request('POST transaction')).reply(413, 'Too large')
  await tick(1000)
  await (await server.request('POST transaction')).reply(413, 'Too large')
  expect(server.requests.map(({ line }) => line)).toEqual(['POST records/Book'])
  expect(reported()).toEqual(['write_stalled'])
})

async function ownRequest(change: (page: Awaited<ReturnType<typeof shop>>) => unknown) {
  const page = await shop()
  const done = page.client.optimistic(
    () => change(page),
    (headers) => page.server.fetch('sell', { method: 'POST', headers }),
  )
  const request = await page.server.request('POST sell')
  return { ...page, done, request, key: request.headers['LiveRecord-Request'] }
}

test("an application's own change gives way to its commit, with nothing in between", async () => {
  const { server, seen, done, request, key, dune } = await ownRequest(({ Book, dune }) => {
    dune.save({ stock: 0 })
    Book.insert({ title: 'Kim' })
  })
  server.commit(['committed', key], patch({ id: 2, stock: 9 }))
  server.commit(patch({ id: 1, stock: 7 }))
  const real = [patch({ id: 1, stock: 6 }), put({ id: 7, title: 'Kim' })]
  server.commit(['committed', key], ...real, ['splice', 1, [], [[2, [7]]]])
  expect(seen).toEqual(['Dune0,Emma2,Kim', 'Dune0,Emma9,Kim', 'Dune6,Emma9,Kim'])
  await request.reply(200)
  expect([(await done).status, dune.hasPendingWrites()]).toEqual([200, false])
  expect([server.requests, await server.operations()]).toEqual([[], []])
})

test('it outlasts the answer, and goes once the client has caught up even if no commit names it', async () => {
  const { server, seen, done, request } = await ownRequest(({ dune }) => dune.save({ stock: 0 }))
  await request.reply(204)
  await done
  server.commit(patch({ id: 2, stock: 9 }))
  expect((await server.operations())[0]).toMatchObject(['open', 2, { limit: 0 }])
  server.commit(patch({ id: 1, stock: 5 }), ['ready', 2, {}])
  expect(seen).toEqual(['Dune0,Emma2', 'Dune0,Emma9', 'Dune5,Emma9'])
  expect(await server.operations()).toEqual([['close', 2]])
})

test('it is rolled back when the request is refused', async () => {
  const { seen, done, request } = await ownRequest(({ emma }) => emma.remove())
  await request.reply(409)
  expect([(await done).status, seen]).toEqual([409, ['Dune1', 'Dune1,Emma2']])
})

test('it is rolled back when the request fails', async () => {
  const { seen, done, request } = await ownRequest(({ emma }) => emma.remove())
  await Promise.all([expect(done).rejects.toThrow('fetch failed'), request.fail()])
  expect(seen).toEqual(['Dune1', 'Dune1,Emma2'])
})

test('it leaves the page with its viewer', async () => {
  const { server, Book } = await ownRequest(({ Book }) => Book.insert({ title: 'Private' }))
  await server.reconnect('bob')
  expect(Object.keys(Book.all)).toEqual([])
})

test('it is dropped when the client ends before it has caught up', async () => {
  const { client, request, done, dune } = await ownRequest(({ dune }) => dune.save({ stock: 0 }))
  await request.reply(204)
  await done
  client.close()
  await tick()
  expect(dune.stock()).toBe(1)
})
