import { expect, test, vi } from 'vitest'
import { answer, ids, journal, patch, put, start } from './support/server.js'

async function accounts() {
  const world = start()
  const query = world.Book.query()
  await world.server.accept()
  world.server.commit(
    ...answer(1, [
      { id: 1, stock: 5 },
      { id: 2, stock: 5 },
    ]),
  )
  const sum = (records: Iterable<{ attributes: { stock?: number } }>) =>
    [...records].reduce((total, record) => total + (record.attributes.stock ?? 0), 0)
  return { ...world, query, sums: () => [sum(Object.values(world.Book.all)), sum(query.records)] }
}

test('no callback or listener sees part of a transaction', async () => {
  const { server, client, Book, query, sums } = await accounts()
  const seen: number[] = []
  const look = () => void seen.push(...sums())
  for (const phase of ['before', 'after'] as const) {
    for (const event of ['create', 'update', 'destroy'] as const) Book.addCallback(`${phase}:${event}`, look)
  }
  query.onChange(look)
  client.onChange(look)
  server.send(patch({ id: 1, stock: 2 }), put({ id: 3, stock: 8 }))
  look()
  server.commit(['destroy', 'Book', 2], ['splice', 1, [2], [[1, [3]]]])
  expect(seen).toEqual(Array(18).fill(10))
  expect(ids(query)).toEqual([1, 3])
})

test('what a before-callback changes waits for the transaction', async () => {
  const { server, Book, sums } = await accounts()
  const seen: number[] = []
  Book.addCallback('before:update', function () {
    if (this.changes.stock) this.update({ touched: true })
    seen.push(...sums())
  })
  server.commit(patch({ id: 1, stock: 0 }), patch({ id: 2, stock: 10 }))
  expect(new Set(seen)).toEqual(new Set([10]))
  expect(Book.all[2]?.attributes).toEqual({ id: 2, stock: 10, touched: true })
})

test('listeners hear of transactions in order when one of them makes the next', async () => {
  const { server, client, Book } = await accounts()
  const heard: unknown[] = []
  client.onChange(() => Book.all[1]?.update({ stock: 99 }))
  client.onChange(([change]) => heard.push(change?.after?.stock))
  server.commit(patch({ id: 1, stock: 6 }))
  expect(heard).toEqual([6, 99])
})

test('a staged load shows nothing until it is committed, and then only its net effect', async () => {
  const { server, Book } = start()
  const log = journal(Book)
  const query = Book.query()
  await server.accept()
  server.send(put({ id: 1, stock: 1 }), ['stage', 7], put({ id: 2 }), ['stage', 7])
  server.commit(['future', 'operation'])
  expect(log()).toEqual([])
  server.commit(
    ['unstage', 7],
    patch({ id: 1, stock: 2 }),
    ['destroy', 'Book', 2],
    ['splice', 1, [], [[0, [1]]]],
    ['ready', 1, {}],
  )
  expect([log(), query.records[0]?.stock()]).toEqual([['after:create 1'], 2])
})

test('a lost connection and a resync discard what was not committed', async () => {
  const { server, Book } = await accounts()
  const resume = [
    ['hello', 'c1', expect.any(String)],
    ['have', 'Book', [1, 's1', 2, 's2']],
    ['open', 1, expect.anything()],
    ['members', 1, [1, 2]],
    ['end'],
  ]
  server.send(patch({ id: 1, stock: 0 }), ['stage', 1], patch({ id: 2, stock: 0 }))
  expect(await server.reconnect()).toEqual(resume)
  server.send(patch({ id: 1, stock: 0 }), ['stage', 1], patch({ id: 2, stock: 0 }), ['resync'])
  expect(await server.operations()).toEqual(resume)
  server.commit(['unstage', 1], ['ready', 1, {}])
  expect([Book.all[1]?.stock(), Book.all[2]?.stock()]).toEqual([5, 5])
})

test('a large load is one transaction, and its resume is cut into commands under 64 KB', async () => {
  const { server, client, Book } = start()
  const query = Book.query()
  const heard = vi.fn()
  client.onChange(heard)
  await server.accept()
  const rows = Array.from({ length: 20_000 }, (_, index) => ({ id: `書"${index}` }))
  server.commit(...answer(1, rows))
  expect([query.records.length, heard.mock.calls.length]).toEqual([20_000, 1])

  const send = vi.spyOn(server.WebSocket.prototype, 'send')
  const operations = await server.reconnect()
  const listed = (name: string) => operations.filter((each) => each[0] === name).map((each) => each[2] as string[])
  expect(Math.max(...send.mock.calls.map(([text]) => Buffer.byteLength(text)))).toBeLessThan(64_000)
  expect(listed('members').flat()).toEqual(rows.map((row) => row.id))
  expect(listed('have').every((list) => list.length % 2 === 0)).toBe(true)
  expect(listed('have').flat()).toHaveLength(40_000)
})
