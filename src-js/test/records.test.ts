import { expect, test, vi } from 'vitest'
import { answer, journal, patch, put, start } from './support/server.js'

const ALL = ['on:connect', 'on:disconnect', 'on:responseError', 'after:create', 'after:update', 'after:destroy']

async function following(attributes = { id: 1, title: 'Dune' }) {
  const world = start()
  const book = new world.Book({ id: attributes.id }).create()
  await world.server.accept()
  world.server.commit(put(attributes), ['followed', 'Book', [attributes.id]])
  return { ...world, book, log: journal(world.Book, ALL) }
}

test('records created in one tick are stored at once and followed in one batch', async () => {
  const { server, Book } = start()
  const book = new Book({ id: 1, title: 'A' })
  expect(Book.all[1]).toBeUndefined()
  expect(book.create()).toBe(book)
  new Book({ id: 'two' }).create()
  expect(Book.all[1]).toBe(book)
  expect([book.id(), book.title(), book.modelName(), book.isSubscribed()]).toEqual([1, 'A', 'Book', true])
  expect(await server.accept()).toEqual([
    ['hello', null, expect.stringMatching(/^[\w-]{8,64}$/)],
    ['follow', 'Book', [1, 'two']],
    ['end'],
  ])
})

test('the first answer replaces what the page supplied', async () => {
  const { server, Book } = start()
  const log = journal(Book, ALL)
  const book = new Book({ id: 1, title: 'A', reference_id: 'secret' }).create()
  await server.accept()
  server.commit(put({ id: 1, title: 'B', author: null }), ['followed', 'Book', [1]])
  expect(book.attributes).toEqual({ id: 1, title: 'B', author: null })
  expect(book.reference_id()).toBeUndefined()
  expect(log()).toEqual(['after:create 1', 'after:update 1', 'on:connect 1'])
})

test('changes are there during update callbacks only, and before sees the old values', async () => {
  const { server, book } = await following()
  const seen: unknown[] = []
  for (const name of ['before:update', 'after:update'] as const) {
    book.addCallback(name, function () {
      seen.push([this.title(), this.changes])
    })
  }
  server.commit(patch({ id: 1, title: null }))
  const changes = { title: ['Dune', null] }
  expect(seen).toEqual([
    ['Dune', changes],
    [null, changes],
  ])
  expect(book.changes).toEqual({})
})

test('a repeat changes nothing, not even identity', async () => {
  const { server, book, log } = await following({ id: 1, title: 'Dune', tag_ids: [1, 2] } as never)
  const { attributes } = book
  server.commit(put({ id: 1, title: 'Dune', tag_ids: [1, 2] }))
  expect(book.attributes).toBe(attributes)
  expect(log()).toEqual([])
})

test('a destroyed record leaves and is not followed again', async () => {
  const { server, Book, book, log } = await following()
  server.commit(['destroy', 'Book', 1])
  expect(log()).toEqual(['after:destroy 1'])
  expect([Book.all[1], book.isSubscribed()]).toEqual([undefined, false])
  expect((await server.reconnect()).map(([name]) => name)).toEqual(['hello', 'end'])
})

test('a hidden record leaves, stays followed across a resume, and returns as the same object', async () => {
  const { server, Book, book, log } = await following()
  server.commit(['hide', 'Book', 1])
  expect([Book.all[1], book.attributes]).toEqual([undefined, { id: 1 }])
  expect((await server.reconnect()).slice(1)).toEqual([['follow', 'Book', [1]], ['end']])
  server.commit(['hide', 'Book', 1], ['followed', 'Book', [1]])
  server.commit(put({ id: 1, title: 'Back' }))
  expect(Book.all[1]).toBe(book)
  expect(log()).toEqual(['after:destroy 1', 'on:disconnect 1', 'on:connect 1', 'after:create 1'])
})

test('a first answer of hide is forbidden, and of destroy a destroy', async () => {
  const { server, Book } = start()
  const hidden = new Book({ id: 1 }).create()
  new Book({ id: 2 }).create()
  const log = journal(Book, [...ALL, 'on:response_error'])
  await server.accept()
  server.commit(['hide', 'Book', 1], ['destroy', 'Book', 2], ['followed', 'Book', [1, 2]])
  expect(log()).toEqual(['after:destroy 2', 'on:responseError 1 forbidden', 'on:response_error 1 forbidden'])
  expect(await server.operations()).toEqual([['unfollow', 'Book', [1]]])
  expect(hidden.isSubscribed()).toBe(false)

  hidden.subscribe()
  expect(await server.operations()).toEqual([['follow', 'Book', [1]], ['end']])
})

test('a refusal that no callback handles is reported', async () => {
  const { server, Book, errors } = start()
  new Book({ id: 1 }).create()
  await server.accept()
  server.commit(['unfollowed', 'Book', [1], 'bad_request', 'Unknown model Book'])
  expect(errors.splice(0)).toMatchObject([{ code: 'bad_request', message: 'Unknown model Book' }])
  expect(await server.operations()).toEqual([])
})

test('an unsubscribed record stays frozen, whatever was on the way, until it is subscribed again', async () => {
  const { server, Book, book, log } = await following()
  book.subscription?.unsubscribe()
  expect(await server.operations()).toEqual([['unfollow', 'Book', [1]]])
  server.commit(patch({ id: 1, title: 'Late' }))
  server.commit(['release', 'Book', 1])
  expect([Book.all[1]?.title(), book.subscription, log()]).toEqual(['Dune', undefined, []])

  book.subscribe({ reload: true })
  await server.operations()
  server.commit(put({ id: 1, title: 'Now' }), ['followed', 'Book', [1]])
  expect(book.title()).toBe('Now')
})

test('an unsubscribed record moves on while a query holds it, and outlives the query', async () => {
  const { server, Book, book } = await following()
  const query = Book.query()
  await server.operations()
  server.commit(...answer(1, [{ id: 1, title: 'Dune' }]))
  book.unsubscribe()
  server.commit(patch({ id: 1, title: 'Held' }))
  query.close()
  server.commit(patch({ id: 1, title: 'Late' }))
  expect(Book.all[1]?.title()).toBe('Held')
})

test('update and destroy stay local, and the server has the last word', async () => {
  const { server, Book, book, log } = await following()
  book.update({ title: 'Mine', note: 'kept' })
  server.commit(patch({ id: 1, title: 'Theirs' }))
  expect(book.attributes).toEqual({ id: 1, title: 'Theirs', note: 'kept' })
  book.destroy()
  server.commit(patch({ id: 1, title: 'Late' }))
  expect(Book.all[1]).toBeUndefined()
  expect(log()).toEqual(['after:update 1', 'after:update 1', 'after:destroy 1'])
  expect(await server.operations()).toEqual([['unfollow', 'Book', [1]]])
  expect(server.requests).toEqual([])
})

test('a second object for a stored id reads as the first, and its callbacks fire', async () => {
  const { server, Book, book } = await following()
  const twin = new Book({ id: '1', title: 'Stale' })
  const updated = vi.fn()
  twin.addCallback('after:update', updated)
  twin.create()
  server.commit(patch({ id: 1, title: 'New' }))
  expect([twin.title(), Book.all[1] === book, updated.mock.calls.length]).toEqual(['New', true, 1])
})

test('a callback is added once, removed once, and may throw without stopping the next', async () => {
  const { server, Book, book, errors } = await following()
  const failure = new Error('mine')
  const next = vi.fn()
  Book.addCallback('after:update', () => {
    throw failure
  })
  expect([book.addCallback('after:update', next), book.addCallback('after:update', next)]).toEqual([next, false])
  server.commit(patch({ id: 1, title: 'New' }))
  expect(next).toHaveBeenCalledOnce()
  expect(errors.splice(0)).toEqual([failure])
  expect([book.removeCallback('after:update', next), book.removeCallback('after:update', next)]).toEqual([next, false])
  expect(() => book.addCallback('after:updat' as never, next)).toThrow('Unknown callback after:updat')
})

test('names from the server shadow nothing and pollute nothing', async () => {
  const { server, Book } = start()
  const query = Book.query()
  await server.accept()
  const row = JSON.parse(
    '{"id":"__proto__","__proto__":{"polluted":1},"constructor":2,"update":3,"then":4,"changes":5}',
  )
  server.commit(...answer(1, [row, { id: 'constructor' }]))
  server.commit(patch(JSON.parse('{"id":"constructor","__proto__":{"polluted":1}}')))
  const [record] = query.records
  expect(Object.keys(Book.all)).toEqual(['__proto__', 'constructor'])
  expect(record?.constructor).toBe(Book)
  expect(record?.update({ title: 'x' })).toBe(record)
  expect(record?.attributes.update).toBe(3)
  expect(await Promise.resolve(record)).toBe(record)
  for (const object of [{}, record, record?.attributes, query.records[1]?.attributes, Book.all]) {
    expect('polluted' in (object as object)).toBe(false)
  }
})
