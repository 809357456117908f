import { expect, test } from 'vitest'
import { DUNE, titles } from './support/pages.js'
import { answer, patch, start, tick } from './support/server.js'

test('a closed query stays live for a while, and each use starts that time anew', async () => {
  const { server, Book } = start({ keepWarm: 3000 })
  const first = Book.query()
  await server.accept('ann')
  server.commit(...answer(1, [DUNE]))
  first.close()
  await tick(2000)
  server.commit(patch({ id: 1, title: 'Dune II' }))

  const second = Book.query()
  expect([second.loading, second.stale, titles(second)]).toEqual([false, false, ['Dune II']])
  second.close()
  await tick(2000)
  expect(await server.operations()).toEqual([])
  await tick(1000)
  expect([await server.operations(), Object.keys(Book.all)]).toEqual([[['close', 1]], []])
})

test("a warm query has nothing of the last viewer's", async () => {
  const { server, Book } = start({ keepWarm: 60_000 })
  const first = Book.query()
  await server.accept('ann')
  server.commit(...answer(1, [DUNE]))
  first.close()
  await server.reconnect('bob')
  expect(Book.query()).toMatchObject({ loading: true, records: [] })
})
