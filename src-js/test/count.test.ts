import { expect, test, vi } from 'vitest'
import { answer, put, start } from './support/server.js'

const ROWS = [{ id: 1 }, { id: 2 }]
const uncounted = (rows: { id: number }[]) => answer(1, rows).filter(([name]) => name !== 'count')

test.each([
  [undefined, undefined, undefined],
  [undefined, true, undefined],
  [undefined, Infinity, undefined],
  [undefined, false, false],
  [undefined, 0, 0],
  [false, undefined, false],
  [false, true, undefined],
  [100, undefined, 100],
  [100, false, false],
])('under the default %s, count: %s travels as %s', async (byDefault, count, sent) => {
  const { server, Book } = start({ count: byDefault })
  Book.query({ count })
  const [, open] = await server.accept()
  expect(open?.[2]).toEqual({ ...(open?.[2] as object), count: sent })
})

test('queries that count differently are different subscriptions, and update keeps the option', async () => {
  const { server, Book } = start()
  Book.query()
  Book.query({ count: true })
  const capped = Book.query({ count: 5 })
  expect(await server.accept()).toMatchObject([
    ['hello', null, expect.any(String)],
    ['open', 1, {}],
    ['open', 2, { count: 5 }],
    ['end'],
  ])
  capped.update({ limit: 3 })
  expect(await server.operations()).toContainEqual(['open', 3, expect.objectContaining({ count: 5, limit: 3 })])
})

test('a count is exact unless the server says that it is a lower bound, and listeners hear when that changes', async () => {
  const { server, Book } = start()
  const query = Book.query({ count: 2 })
  await server.accept()
  expect(query.countIsExact).toBe(false)
  server.commit(...answer(1, ROWS))
  expect([query.count, query.countIsExact]).toEqual([2, true])
  const changed = vi.fn()
  query.onChange(changed)
  server.commit(['count', 1, 2, false])
  expect([query.count, query.countIsExact, changed.mock.calls.length]).toEqual([2, false, 1])
  server.commit(['count', 1, 2])
  expect(query.countIsExact).toBe(true)
  server.commit(['error', 1, 'forbidden', 'No'])
  expect([query.count, query.countIsExact]).toEqual([0, false])
})

test('without counting, the count is what the window shows', async () => {
  const { server, Book } = start()
  const query = Book.query({ count: false, offset: 20, limit: 5 })
  await server.accept()
  server.commit(...uncounted([]))
  expect([query.loading, query.count, query.countIsExact]).toEqual([false, 0, false])
  server.commit(...ROWS.map((row) => put(row)), ['splice', 1, [], [[0, [1, 2]]]])
  expect([query.count, query.countIsExact]).toEqual([22, false])
  Book.insert({ title: 'Emma' }).catch(() => {})
  expect(query.count).toBe(23)
})
