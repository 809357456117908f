import { modelReducer, modelUpdatesReducer, syncStore } from '@liverecord/client/redux'
import { applyMiddleware, combineReducers, legacy_createStore as createStore, type Middleware } from 'redux'
import { expect, test } from 'vitest'
import { answer, patch, put, REVIEWS, start } from './support/server.js'

async function shop() {
  const world = start()
  const actions: unknown[] = []
  const logger: Middleware = () => (next) => (action) => actions.push(action) && next(action)
  const reducer = combineReducers({
    books: modelReducer('Book'),
    reviews: modelReducer('Review'),
    theme: (state = 'dark') => state,
  })
  const store = createStore(reducer, undefined, applyMiddleware(logger))
  world.Book.query({ include: 'reviews' })
  await world.server.accept()
  world.server.commit(...answer(1, [{ id: 1, title: 'Dune', code: 'X' }, { id: 2 }], 2, REVIEWS))
  return { ...world, store, actions, stop: syncStore(world.client, store) }
}

test('slices start with what the client holds, and a transaction is one plain action', async () => {
  const { server, store, actions } = await shop()
  server.commit(put({ id: 1, title: 'New' }), ['destroy', 'Book', 2], put({ id: 7, book_id: 1 }, 'Review'))
  expect(store.getState()).toEqual({
    books: { ids: [1], entities: { 1: { id: 1, title: 'New' } } },
    reviews: { ids: [7], entities: { 7: { id: 7, book_id: 1 } } },
    theme: 'dark',
  })
  expect(actions).toHaveLength(2)
  expect(JSON.parse(JSON.stringify(actions))).toStrictEqual(actions)
})

test('what did not change keeps its identity, and stop stops', async () => {
  const { server, store, stop } = await shop()
  const before = store.getState()
  server.commit(patch({ id: 1, title: 'New' }))
  const after = store.getState()
  expect(after.reviews).toBe(before.reviews)
  expect(after.books.ids).toBe(before.books.ids)
  expect(after.books.entities[2]).toBe(before.books.entities[2])
  stop()
  server.commit(patch({ id: 1, title: 'Newer' }))
  expect(store.getState()).toBe(after)
})

test('an insert moves from its temporary id to its real one, also when its twin was pushed first', async () => {
  const { server, Book, store } = await shop()
  const { record } = Book.insert({ title: 'Emma' })
  expect(store.getState().books.ids).toEqual([1, 2, record.id()])
  server.commit(put({ id: 3, title: 'Emma' }), ['splice', 1, [], [[2, [3]]]])
  await (await server.request('POST records/Book')).reply(201, { id: 3, record: { id: 3, title: 'Emma' } })
  const { ids, entities } = store.getState().books
  expect([ids, Object.keys(entities)]).toEqual([
    [1, 2, 3],
    ['1', '2', '3'],
  ])
})

test('MODEL_UPDATES messages feed a slice, whatever the ids', () => {
  const store = createStore(modelUpdatesReducer('Todo'))
  const message = (payload: string) => JSON.parse(`{"type":"server_event/MODEL_UPDATES","payload":${payload}}`)
  store.dispatch(message('{"creates":{"Todo":{"1":{"id":1},"__proto__":{"id":"__proto__"}},"List":{"9":{"id":9}}}}'))
  store.dispatch(message('{"updates":{"Todo":{"2":{"id":2,"done":true}}},"deletes":{"Todo":{"1":{},"5":{}}}}'))
  expect(store.getState().ids).toEqual(['__proto__', 2])
  expect(Object.entries(store.getState().entities)).toEqual([
    ['2', { id: 2, done: true }],
    ['__proto__', { id: '__proto__' }],
  ])
})
