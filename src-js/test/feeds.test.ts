import { expect, test } from 'vitest'
import { journal, patch, put, start } from './support/server.js'

function noting(...names: string[]) {
  const lines: string[] = []
  const note = (name: string) => (value?: { id?(): unknown }) =>
    lines.push(`${name} ${value?.id?.() ?? value ?? ''}`.trim())
  return { callbacks: Object.fromEntries(names.map((name) => [name, note(name)])), heard: () => lines.splice(0) }
}

test('subscribe with reload delivers what matches, then what is created', async () => {
  const { server, Book } = start()
  const { callbacks, heard } = noting('on:connect', 'before:create', 'after:create', 'after:reload')
  const feed = Book.subscribe({ reload: true, where: { created_at_gt: new Date(0), title_eq: undefined }, callbacks })
  const request = { kind: 'subscribe', model: 'Book', reload: true, resumed: false }
  expect((await server.accept())[1]).toEqual([
    'open',
    1,
    { ...request, where: { created_at_gt: '1970-01-01T00:00:00.000Z' } },
  ])
  server.commit(put({ id: 1 }), ['match', 1, [1]], ['ready', 1, {}])
  await feed.ready
  server.commit(put({ id: 2 }), ['match', 1, [2]])
  expect(heard()).toEqual([
    'on:connect',
    'before:create 1',
    'after:create 1',
    'after:reload 1',
    'before:create 2',
    'after:create 2',
  ])
  expect(Book.all[2]?.isSubscribed()).toBe(true)
  expect(await server.operations()).toEqual([])
})

test('autoload reports creates and updates, on the feed and on the model', async () => {
  const { server, Book } = start()
  const { callbacks, heard } = noting('after:createOrUpdate')
  const log = journal(Book, ['after:createOrUpdate'])
  Book.autoload({ callbacks })
  await server.accept()
  server.commit(['ready', 1, {}])
  server.commit(put({ id: 1, stock: 1 }), ['match', 1, [1]])
  server.commit(patch({ id: 1, stock: 2 }), ['match', 1, [1]])
  expect(heard()).toEqual(['after:createOrUpdate 1', 'after:createOrUpdate 1'])
  expect(log()).toEqual(['after:createOrUpdate 1', 'after:createOrUpdate 1'])
})

test('a resume names the cursor and the replica, and announces only what is new', async () => {
  const { server, Book } = start()
  const { callbacks, heard } = noting('on:connect', 'on:disconnect', 'after:create', 'after:reload')
  Book.subscribe({ reload: true, callbacks })
  const [[, , name]] = (await server.accept()) as [string[]]
  server.commit(put({ id: 1 }), ['match', 1, [1]], ['ready', 1, {}])
  heard()
  expect(await server.reconnect()).toEqual([
    ['hello', 'c1', name],
    ['have', 'Book', [1, 's1']],
    ['open', 1, { kind: 'subscribe', model: 'Book', reload: true, resumed: true }],
    ['follow', 'Book', [1]],
    ['end'],
  ])
  server.commit(put({ id: 2 }), ['match', 1, [1, 2]], ['followed', 'Book', [1]], ['ready', 1, {}])
  expect(heard()).toEqual(['on:disconnect', 'on:connect', 'after:create 2'])
})

test('records outlive their feed, and a match that crosses the close is unfollowed', async () => {
  const { server, Book } = start()
  const feed = Book.subscribe()
  await server.accept()
  server.commit(['ready', 1, {}], put({ id: 1 }), ['match', 1, [1]])
  Book.unsubscribe(feed)
  expect(await server.operations()).toEqual([['close', 1]])
  server.commit(put({ id: 2 }), ['match', 1, [2]])
  expect(Object.keys(Book.all)).toEqual(['1'])
  expect(await server.operations()).toEqual([['unfollow', 'Book', [2]]])
})

test('a match that may have crossed an unfollow is followed again', async () => {
  const { server, Book } = start()
  Book.autoload()
  await server.accept()
  server.commit(['ready', 1, {}], put({ id: 1, stock: 1 }), ['match', 1, [1]])
  Book.all[1]?.unsubscribe()
  await server.operations()
  server.commit(patch({ id: 1, stock: 2 }), ['match', 1, [1]])
  expect(await server.operations()).toEqual([['follow', 'Book', [1]], ['end']])
  server.commit(['release', 'Book', 1])
  expect(Book.all[1]?.stock()).toBe(2)
})

test('a refused feed tells its callback and rejects ready', async () => {
  const { server, Book } = start()
  const { callbacks, heard } = noting('on:responseError')
  const feed = Book.autoload({ where: { secret_eq: 1 }, callbacks })
  await server.accept()
  server.commit(['error', 1, 'forbidden', 'secret may not be queried'])
  expect(heard()).toEqual(['on:responseError forbidden'])
  await expect(feed.ready).rejects.toMatchObject({ code: 'forbidden' })
})
