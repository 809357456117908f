// @vitest-environment jsdom
import {
  LiveRecordProvider,
  useAct,
  useConnection,
  useEager,
  usePendingWrites,
  useQuery,
  useRecord,
  useSub,
} from '@liverecord/client/react'
import { act, memo, type ReactNode, StrictMode } from 'react'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { answer, type Operation, patch, put, REVIEWS, start, tick } from './support/server.js'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })

const ROWS = [
  { id: 1, title: 'Dune' },
  { id: 2, title: 'Emma' },
]

function app(options = {}) {
  const world = start(options)
  const node = document.createElement('div')
  const root = createRoot(node)
  return {
    ...world,
    node,
    render: (children: ReactNode) =>
      act(async () => root.render(<LiveRecordProvider client={world.client}>{children}</LiveRecordProvider>)),
    commit: (...operations: Operation[]) => act(async () => world.server.commit(...operations)),
    accept: async () => (await act(() => world.server.accept())).slice(1),
  }
}

function Titles({ limit = 10 }) {
  const { records, count, loading } = useQuery('Book', { sort: 'title', limit })
  return `${loading ? '…' : ''}${records.map((book) => book.title)} of ${count};`
}

test('useConnection renders again when the server falls behind, and when it catches up', async () => {
  const { server, node, render, accept } = app()
  const Status = () => `${useConnection().behind ?? false}`
  await render([<Status key="status" />, <Titles key="titles" />])
  await accept()
  for (const behind of [true, false]) {
    await act(async () => server.send(['behind', behind]))
    expect(node.textContent).toMatch(new RegExp(`^${behind}`))
  }
  await render(null)
})

test('under StrictMode two components share one subscription, released with the last', async () => {
  const { server, node, render, commit, accept } = app()
  await render(
    <StrictMode>
      <Titles />
      <Titles />
    </StrictMode>,
  )
  expect(await accept()).toMatchObject([['open', 1, {}], ['end']])
  await commit(...answer(1, ROWS))
  expect(node.textContent).toBe('Dune,Emma of 2;Dune,Emma of 2;')
  await render(
    <StrictMode>
      <Titles />
    </StrictMode>,
  )
  expect(await server.operations()).toEqual([])
  await render(null)
  expect(await server.operations()).toEqual([['close', 1]])
})

test("a hook counts as the client's default says, unless it asks for more", async () => {
  const { node, render, commit, accept } = app({ count: false })
  function Count({ count }: { count?: boolean | number }) {
    const state = useQuery('Book', { limit: 2, count })
    return `${state.count}${state.countIsExact ? '' : '+'};`
  }
  await render([<Count key="off" />, <Count key="all" count />, <Count key="some" count={5} />])
  const requests = (await accept()).slice(0, 3).map((open) => (open[2] as { count?: unknown }).count)
  expect(requests).toEqual([false, undefined, 5])
  await commit(...answer(1, ROWS).filter(([name]) => name !== 'count'), ...answer(2, ROWS, 9), ...answer(3, ROWS))
  await commit(['count', 3, 5, false])
  expect(node.textContent).toBe('2+;9;5+;')
})

test('new options keep the old rows until the new ones are ready', async () => {
  const { server, node, render, commit, accept } = app()
  await render(<Titles limit={1} />)
  await accept()
  await commit(...answer(1, ROWS.slice(0, 1), 2))
  await render(<Titles limit={2} />)
  expect(node.textContent).toBe('…Dune of 2;')
  await commit(...answer(2, ROWS))
  expect(node.textContent).toBe('Dune,Emma of 2;')
  expect((await server.operations()).at(-1)).toEqual(['close', 1])
})

test('one transaction is one render, of the components that use what it changed', async () => {
  const { node, render, commit, accept } = app()
  const renders: string[] = []
  const Item = memo(({ book }: { book: { id: number; reviews: unknown[] } }) => {
    renders.push(`item ${book.id}`)
    return book.reviews.length
  })
  function List() {
    renders.push('list')
    return useQuery('Book', { include: 'reviews' }).records.map((book) => <Item key={book.clientKey} book={book} />)
  }
  function Holder() {
    renders.push('holder')
    useSub({ model: 'Book', include: 'reviews' })
    return null
  }
  function Eager({ id }: { id: number }) {
    renders.push(`eager ${id}`)
    return `[${useEager('Book', id, ['reviews'])?.reviews.map((review: { body: string }) => review.body)}]`
  }
  await render(
    <>
      <List />
      <Holder />
      <Eager id={1} />
      <Eager id={2} />
    </>,
  )
  await accept()
  await commit(...answer(1, ROWS, 2, REVIEWS))
  renders.length = 0
  await commit(patch({ id: 2, title: 'New' }), put({ id: 7, book_id: 2, body: 'Good' }, 'Review'))
  expect(renders).toEqual(['list', 'item 2', 'eager 2'])
  expect(node.textContent).toBe('01[][Good]')
})

test('useRecord follows one record for as long as it is mounted', async () => {
  const { server, Book, node, render, commit, accept } = app()
  function One({ id }: { id?: number }) {
    const { record, loading, error } = useRecord(Book, id)
    return `${loading ? '…' : (error?.code ?? record?.title ?? 'none')};`
  }
  await render(
    <StrictMode>
      <One id={1} />
      <One id={2} />
      <One id={3} />
      <One />
    </StrictMode>,
  )
  expect([node.textContent, await accept()]).toEqual(['…;…;…;none;', [['follow', 'Book', [1, 2, 3]], ['end']]])
  await commit(
    put({ id: 1, title: 'Dune' }),
    ['hide', 'Book', 2],
    ['followed', 'Book', [1, 2]],
    ['unfollowed', 'Book', [3], 'bad_request', 'No'],
  )
  expect(node.textContent).toBe('Dune;none;bad_request;none;')
  await render(null)
  expect([await server.operations(), Object.keys(Book.all)]).toEqual([[['unfollow', 'Book', [1, 2]]], []])
})

test('useAct writes optimistically, and an inserted row keeps its element when it gets its id', async () => {
  const { server, node, render, commit, accept } = app()
  let actions!: ReturnType<typeof useAct>
  function List() {
    actions = useAct()
    return useQuery('Book').records.map((book) => <p key={book.clientKey}>{book.title}</p>)
  }
  await render(<List />)
  await accept()
  await commit(...answer(1, ROWS))
  let outcomes!: Promise<{ status: string }[]>
  await act(async () => {
    const { Book } = actions
    outcomes = Promise.allSettled([Book.add({ title: 'New' }), Book.update({ id: 1, title: 'Mine' }), Book.remove(2)])
  })
  expect(node.textContent).toBe('MineNew')
  const element = node.lastChild
  await act(async () => {
    await (await server.request('POST records/Book')).reply(201, { id: 3, record: { id: 3, title: 'New' } })
    await (await server.request('PATCH records/Book?id=1')).reply(403, { error: { code: 'forbidden' } })
    await (await server.request('DELETE records/Book?id=2')).reply(403, { error: { code: 'forbidden' } })
  })
  expect(node.textContent).toBe('DuneEmmaNew')
  expect(node.lastChild).toBe(element)
  expect((await outcomes).map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'rejected'])
})

test('server rendering opens nothing, and hydrates without a mismatch', async () => {
  const { server, client, Book } = start()
  const Status = () => `${useConnection().status} ${useRecord('Book', 1).loading} ${useEager('Book', 1)?.title} `
  const page = (
    <LiveRecordProvider client={client}>
      <Status />
      <Titles />
    </LiveRecordProvider>
  )
  const node = document.createElement('div')
  node.innerHTML = renderToString(page)
  await tick(1000)
  expect([node.textContent, server.sockets]).toEqual(['idle true undefined … of 0;', []])

  new Book({ id: 1, title: 'Dune' }).create()
  const onRecoverableError = vi.fn()
  const root = await act(async () => hydrateRoot(node, page, { onRecoverableError }))
  await act(() => server.accept())
  expect(onRecoverableError).not.toHaveBeenCalled()
  expect(node.textContent).toBe('connected false Dune … of 0;')
  await act(async () => root.unmount())
})

test('a missing provider is named', () => {
  expect(() => renderToString(<Titles />)).toThrow('LiveRecordProvider')
})

test('hooks show unconfirmed changes and the number of waiting writes, and know a temporary id', async () => {
  const { server, Book, node, render, commit, accept } = app()
  const { record } = Book.insert({ title: 'New' })
  const temporary = record.id()
  function Status({ id }: { id: string }) {
    const rows = [useRecord('Book', id).record, useEager('Book', id), useQuery('Book', { where: { id } }).records[0]]
    return `${usePendingWrites()}: ${rows.map((row) => `${row?.title}${row?.hasPendingWrites ? '*' : ''}`)}`
  }
  await render(<Status id={temporary} />)
  await accept()
  await commit(...answer(1, []))
  expect(node.textContent).toBe('1: New*,New*,New*')
  await act(async () =>
    (await server.request('POST records/Book')).reply(201, { id: 3, record: { id: 3, title: 'New' } }),
  )
  expect(node.textContent).toBe('0: New,New,New')
  await commit(...answer(2, [{ id: 3, title: 'Renamed' }]), ['followed', 'Book', [3]])
  await render(<Status key="mounted later" id={temporary} />)
  expect(node.textContent).toBe('0: Renamed,Renamed,Renamed')
})

test('a query does not look as if it were loading when its option changes from the temporary id to the real one', async () => {
  const { server, Book, node, render, commit, accept } = app()
  const { record } = Book.insert({ title: 'New' })
  const temporary = record.id()
  await (await server.request('POST records/Book')).reply(201, { id: 3, record: null })
  const Loading = ({ id }: { id: unknown }) => `${useQuery('Book', { where: { id } }).loading}`
  await render(<Loading id={temporary} />)
  await accept()
  await commit(...answer(1, []))
  await render(<Loading id={3} />)
  expect(node.textContent).toBe('false')
})

test('an included list is there in every render, also in the rows that stay while it loads', async () => {
  const { node, render, commit, accept } = app()
  function Reviews({ include }: { include: string[] }) {
    return useQuery('Book', { include }).records.map((book) => (include.length ? book.reviews.length : '-'))
  }
  await render(<Reviews include={[]} />)
  await accept()
  await commit(...answer(1, ROWS))
  await render(<Reviews include={['reviews']} />)
  expect(node.textContent).toBe('00')
  await commit(put({ id: 5, book_id: 2 }, 'Review'), ...answer(2, ROWS, 2, REVIEWS))
  expect(node.textContent).toBe('01')
})

/** Answers each query that is opened for five seconds, and returns their requests. */
async function answerForFiveSeconds({ server, commit }: ReturnType<typeof app>, meanwhile?: () => Promise<void>) {
  const requests: unknown[] = []
  for (let round = 0; round < 500; round++) {
    server.socket.frame({ type: 'ping' })
    await meanwhile?.()
    const opened = (await act(() => server.operations())).filter(([name]) => name === 'open')
    await act(() => tick(10))
    requests.push(...opened.map((open) => open[2]))
    for (const [, sid] of opened) await commit(...answer(sid as number, ROWS))
  }
  return requests
}

test.each([
  ['new Date()', () => new Date()],
  ['Math.random()', () => Math.random()],
])('an option of %s is braked and named, and the other options still work', async (_, unstable) => {
  const world = app()
  const { server, node, errors, render, accept } = world
  function Recent({ limit }: { limit: number }) {
    const { records, loading } = useQuery('Book', { where: { created_at_lt: unstable() }, limit })
    return `${records.length} ${loading}`
  }
  await render(null)
  world.Book.subscribe()
  await accept()
  await render(<Recent limit={5} />)
  expect((await answerForFiveSeconds(world)).length).toBeLessThan(12)
  expect(errors.splice(0)).toMatchObject([
    { code: 'unstable_query', message: expect.stringContaining('where.created_at_lt') },
  ])
  expect(node.textContent).toBe('2 false')
  await render(<Recent limit={6} />)
  expect(await act(() => server.operations())).toContainEqual([
    'open',
    expect.any(Number),
    expect.objectContaining({ limit: 6 }),
  ])
  await render(null)
})

test('options that a person changes quickly are not braked', async () => {
  const world = app()
  let limit = 1
  await world.render(<Titles limit={limit} />)
  await world.accept()
  const requests = await answerForFiveSeconds(world, async () => {
    for (let change = 0; change < 10 && limit < 300; change++) await world.render(<Titles limit={++limit} />)
  })
  expect([requests.at(-1), world.node.textContent]).toMatchObject([{ limit: 300 }, 'Dune,Emma of 2;'])
})
