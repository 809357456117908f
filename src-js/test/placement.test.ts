import { expect, test } from 'vitest'
import { answer, start } from './support/server.js'

const quietly = (write: Promise<unknown>) => write.catch(() => {})
const ROWS = [
  { id: 1, title: 'A', price: '9.50', done: false },
  { id: 2, title: 'B', price: '20.00', done: false },
]

async function page(options: object, rows: Record<string, unknown>[] = ROWS, count = rows.length) {
  const { server, Book } = start()
  const query = Book.query(options)
  await server.accept()
  server.commit(...answer(1, rows, count))
  return { Book, view: () => `${query.records.map((record) => record.title()).join('')} ${query.count}` }
}

test.each([
  [{ title: 'Dune' }, true],
  [{ title_not_eq: 'Dune' }, false],
  [{ logged_in_eq: true, loggedIn_true: true }, true],
  [{ logged_in_true: false }, false],
  [{ price_gt: 9, price_lteq: '10' }, true],
  [{ price_in: [1, 10] }, true],
  [{ price_not_in: [1, 10] }, false],
  [{ title_or_author_i_cont: 'UN' }, true],
  [{ title_and_author_start: 'D' }, false],
  [{ author_null: true, author_eq: null }, true],
  [{ author_not_eq: 'x' }, false],
  [{ m: 'OR', title_end: 'x', g: [{ price_lt: 11 }] }, true],
  [{ user_name_eq: 'only the server knows' }, false],
  [{ m: 'or', user_name_eq: 'unknown', title_cont: 'un' }, true],
])('a pending insert under %j shows: %s', async (where, shows) => {
  const { Book, view } = await page({ where }, [])
  quietly(Book.insert({ title: 'Dune', author: null, price: '10.00', logged_in: true }))
  expect(view()).toBe(shows ? 'Dune 1' : ' 0')
})

test.each([
  [{ sort: 'price' }, { price: '10' }, 'ANB 3'],
  [{ sort: 'price', limit: 2 }, { price: 1 }, 'NA 3'],
  [{ sort: 'price', limit: 2 }, { price: null }, 'AB 3'],
  [{ sort: 'price', offset: 2 }, { price: 1 }, 'AB 3'],
  [{ scope: 'mine' }, {}, 'AB 2'],
  [{}, {}, 'ABN 3'],
])('in %j an insert of %j gives %s', async (options, attributes, expected) => {
  const { Book, view } = await page(options)
  quietly(Book.insert({ title: 'N', ...attributes }))
  expect(view()).toBe(expected)
})

test('newest first puts a pending insert on top', async () => {
  const { Book, view } = await page({ sort: 'created_at desc' }, [
    { id: 1, title: 'A', created_at: '2026-01-01T00:00:00Z' },
  ])
  quietly(Book.insert({ title: 'M' }))
  expect(view()).toBe('MA 2')
})

test('a pending save moves a record, and takes it out of a filter', async () => {
  const { Book, view } = await page({ where: { done: false, user_name_eq: 'x' }, sort: 'price' })
  quietly(Book.all[1]?.save({ price: 30 }) as never)
  expect(view()).toBe('BA 2')
  quietly(Book.all[2]?.save({ done: true }) as never)
  expect(view()).toBe('A 1')
})

test.each([
  ['linguistic', ['Banana', 'Cherry'], 'apple', 0],
  ['linguistic', ['Eve', 'Zoe'], 'Émile', 0],
  ['linguistic', ['10', '9'], '11', 1],
  ['binary', ['Banana', 'Cherry'], 'apple', 2],
  ['binary', ['10', '9'], '11', 1],
  ['number', ['9.00', '20.00'], '11', 1],
  ['instant', ['2026-01-01T10:00:00Z', '2026-01-01T10:00:01Z'], '2026-01-01T10:00:00.500Z', 1],
  ['instant', ['2026-01-01T10:00:00+02:00', '2026-01-01T09:30:00Z'], '2026-01-01T09:00:00Z', 1],
  [['LOW', 'MEDIUM', 'HIGH'], ['LOW', 'HIGH'], 'MEDIUM', 1],
])('under the ordering %j, among %j, %s goes to place %s', async (ordering, stored, value, place) => {
  const { server, Book } = start()
  const query = Book.query({ sort: 'shelf_sortKey' })
  await server.accept('ann')
  server.send(['orderings', 'Book', { shelf_sort_key: ordering }])
  server.commit(
    ...answer(
      1,
      stored.map((sort_key, at) => ({ id: at + 1, shelf: { sort_key } })),
    ),
  )
  const inserted = Book.insert({ shelf: { sort_key: value } })
  quietly(inserted)
  expect(query.records.indexOf(inserted.record)).toBe(place)
})

test('text that looks like a number is filtered as text', async () => {
  const { server, Book } = start()
  const query = Book.query({ where: { postcode: '0150' } })
  await server.accept('ann')
  server.send(['orderings', 'Book', { postcode: 'linguistic' }])
  server.commit(...answer(1, []))
  for (const postcode of ['150', '0150']) quietly(Book.insert({ postcode }))
  expect(query.records.map((record) => record.postcode())).toEqual(['0150'])
})
