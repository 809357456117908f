// @vitest-environment jsdom
import { readFileSync } from 'node:fs'
import { LiveRecordProvider, useQuery, useSuspenseQuery } from '@liverecord/client/react'
import { act, Component, type ReactNode, StrictMode, Suspense } from 'react'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { FakeDevice } from './support/device.js'
import { DUNE, EMMA, openLoadedPage } from './support/pages.js'
import { answer, type Operation, start, tick } from './support/server.js'

Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true })

function app(options = {}) {
  const world = start(options)
  const node = document.createElement('div')
  const root = createRoot(node, { onCaughtError() {} })
  const provided = (children: ReactNode) => (
    <StrictMode>
      <LiveRecordProvider client={world.client}>{children}</LiveRecordProvider>
    </StrictMode>
  )
  return {
    ...world,
    node,
    provided,
    render: (children: ReactNode) => act(async () => root.render(provided(children))),
    commit: (...operations: Operation[]) => act(async () => world.server.commit(...operations)),
    accept: async () => (await act(() => world.server.accept('ann'))).slice(1),
  }
}

function Titles({ use = useQuery, renders = [] as string[], ...options }) {
  const { records, loading, stale } = use('Book', { sort: 'title', ...options })
  const text = `${loading ? '…' : ''}${stale ? '?' : ''}${records.map((book) => book.title)};`
  renders.push(text)
  return text
}

class Boundary extends Component<{ children: ReactNode }, { code?: string }> {
  state: { code?: string } = {}
  static getDerivedStateFromError = ({ code }: { code: string }) => ({ code })
  render() {
    return this.state.code ?? <Suspense fallback="waiting">{this.props.children}</Suspense>
  }
}

test("the entry point starts with 'use client'", () => {
  expect(readFileSync('dist/react.js', 'utf8')).toMatch(/^"use client";/)
})

test('a skipped query asks for nothing, and lets go of what it had', async () => {
  const { server, node, render, accept, commit } = app()
  await render(<Titles skip />)
  expect([node.textContent, server.sockets]).toEqual([';', []])
  await render(<Titles />)
  expect(node.textContent).toBe('…;')
  await accept()
  await commit(...answer(1, [DUNE]))
  expect(node.textContent).toBe('Dune;')
  await render(<Titles skip />)
  expect([node.textContent, await server.operations()]).toEqual([';', [['close', 1]]])
})

test('coming back to a warm query never renders it as loading', async () => {
  const { render, accept, commit } = app({ keepWarm: 5000 })
  await render(<Titles />)
  await accept()
  await commit(...answer(1, [DUNE]))
  await render(null)
  const renders: string[] = []
  await render(<Titles renders={renders} />)
  expect(new Set(renders)).toEqual(new Set(['Dune;']))
})

test('it suspends until the first answer, with one subscription, and not when the options change', async () => {
  const { server, node, render, accept, commit } = app()
  const page = (limit: number) => (
    <Boundary>
      <Titles use={useSuspenseQuery} limit={limit} />
    </Boundary>
  )
  await render(page(1))
  expect(node.textContent).toBe('waiting')
  expect((await accept()).map(([name]) => name)).toEqual(['open', 'end'])
  await commit(...answer(1, [DUNE]))
  expect([node.textContent, await server.operations()]).toEqual(['Dune;', []])

  await render(page(2))
  expect(node.textContent).toBe('…Dune;')
  await commit(...answer(2, [DUNE, EMMA]))
  await render(null)
  for (let second = 0; second < 10; second++) {
    server.socket.frame({ type: 'ping' })
    await tick(1000)
  }
  expect((await server.operations()).filter(([name]) => name === 'close')).toEqual([
    ['close', 2],
    ['close', 1],
  ])
})

test('stored records end the suspense, and only a first answer goes to the error boundary', async () => {
  const device = new FakeDevice()
  await (await openLoadedPage(device)).kill()
  const { node, render, accept, commit } = app({ storage: device.openTab().storage })
  await render(
    <>
      <Boundary>
        <Titles use={useSuspenseQuery} />
      </Boundary>
      <Boundary>
        <Titles use={useSuspenseQuery} limit={1} />
      </Boundary>
    </>,
  )
  await act(() => tick())
  expect(node.textContent).toBe('?Dune,Emma;waiting')
  await accept()
  await commit(['error', 1, 'forbidden', 'No'], ['error', 2, 'bad_request', 'No'])
  expect(node.textContent).toBe(';bad_request')
})

test.each([useQuery, useSuspenseQuery])('initial data is rendered and hydrated, and never comes back', async (use) => {
  const { server, node, provided, accept, commit } = app()
  const page = provided(<Titles use={use} initialData={{ records: [DUNE] }} />)
  const target = node.cloneNode() as HTMLElement
  target.innerHTML = renderToString(page)
  await tick()
  expect([target.textContent, server.sockets]).toEqual(['?Dune;', []])

  const onRecoverableError = vi.fn()
  const root = await act(async () => hydrateRoot(target, page, { onRecoverableError }))
  expect([target.textContent, onRecoverableError.mock.calls]).toEqual(['?Dune;', []])
  await accept()
  await commit(...answer(1, [EMMA]))
  expect(target.textContent).toBe('Emma;')
  await act(() => server.reconnect('bob'))
  expect(target.textContent).toBe('…;')
  await act(async () => root.unmount())
})
