// @vitest-environment jsdom
import { LiveRecordProvider, useQuery } from '@liverecord/client/react'
import { act } from 'react'
import { createRoot } from 'react-dom/client'
import { expect, test, vi } from 'vitest'
import { answer, type Operation, put, REVIEWS, start } from './support/server.js'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })

const range = (count: number) => Array.from({ length: count }, (_, at) => at + 1)

/** Counts look-ups in maps and sets. They are what the client's work consists of, and unlike time they are repeatable. */
async function work(action: () => unknown): Promise<number> {
  const { get } = Map.prototype
  const { has } = Set.prototype
  let count = 0
  Map.prototype.get = function (key) {
    count++
    return get.call(this, key)
  }
  Set.prototype.has = function (key) {
    count++
    return has.call(this, key)
  }
  try {
    await action()
  } finally {
    Map.prototype.get = get
    Set.prototype.has = has
  }
  return count
}

async function turnPage(rows: number, include: string[], withPendingWrite: boolean) {
  const { server, client, Book } = start()
  const open = (first: number) => range(rows).map((row) => Book.query({ where: { id: first + row }, include }))
  const answers = (first: number) =>
    range(rows).flatMap((row): Operation[] => {
      const id = first + row
      return [put({ id, book_id: id }, 'Review'), ...answer(id, [{ id }], 1, include.length ? REVIEWS : {})]
    })
  const page = open(0)
  await server.accept()
  server.commit(...answers(0))
  if (withPendingWrite) Book.insert({ title: 'Emma' }).catch(() => {})
  const total = await work(async () => {
    for (const query of page) query.close()
    open(rows)
    await server.operations()
    server.commit(...answers(rows))
  })
  expect(Object.keys(Book.all)).toHaveLength(rows + +withPendingWrite)
  client.close()
  return total
}

test.each([
  [[], false],
  [[], true],
  [['reviews'], false],
])('closing and opening queries is linear, with include %j and a pending write: %s', async (include, pending) => {
  expect(await turnPage(800, include, pending)).toBeLessThan(4.2 * (await turnPage(200, include, pending)))
})

test('the rows that React unmounts leave the store in one transaction', async () => {
  const { server, client } = start()
  const Row = ({ id }: { id: number }) => useQuery('Book', { where: { id } }).count
  const root = createRoot(document.createElement('div'))
  const rows = range(50).map((id) => <Row key={id} id={id} />)
  await act(async () => root.render(<LiveRecordProvider client={client}>{rows}</LiveRecordProvider>))
  await act(() => server.accept())
  await act(async () => server.commit(...range(50).flatMap((id) => answer(id, [{ id }]))))
  const changed = vi.fn()
  client.onChange(changed)
  await act(async () => root.unmount())
  expect(changed.mock.calls.map(([changes]) => changes.length)).toEqual([50])
})
