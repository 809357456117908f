import { readFileSync } from 'node:fs'
import { JSDOM, ResourceLoader } from 'jsdom'
import { expect, onTestFinished, test, vi } from 'vitest'
import { FakeServer, patch, put } from './support/server.js'

class BuiltScript extends ResourceLoader {
  fetch() {
    return Promise.resolve(readFileSync('dist/live-record.js'))
  }
}

async function open(body: string) {
  const server = new FakeServer()
  const { window } = new JSDOM(`<script src="/shop/live-record/live-record.js?v=1"></script><body>${body}`, {
    url: 'https://shop.test/shop/books/1',
    runScripts: 'dangerously',
    resources: new BuiltScript(),
    beforeParse: (window) => Object.assign(window, { WebSocket: server.WebSocket }),
  })
  await new Promise((resolve) => window.addEventListener('load', resolve))
  vi.useFakeTimers({ toFake: ['setInterval'] })
  onTestFinished(() => {
    window.LiveRecord.close()
    vi.useRealTimers()
  })
  return { server, window, text: () => window.document.body.textContent.replace(/\s/g, '') }
}

test('a page that asks for nothing opens no socket', async () => {
  const { server, window } = await open('')
  expect([server.sockets, window.LiveRecord.connection.state.status]).toEqual([[], 'idle'])
})

test('a page with only the attributes is live, and catches up with what it missed', async () => {
  const { server, window, text } = await open(`
    <p data-live-record-update-from="Book-1-title">A</p>
    <p data-live-record-destroy-from="Book-2">Deleted</p>
    <p data-live-record-update-from="Book-3-title">Hidden</p>`)
  expect((await server.accept()).slice(1)).toEqual([['follow', 'Book', ['1', '2', '3']], ['end']])
  expect(server.socket.url).toBe('wss://shop.test/shop/live-record/cable')
  expect(text()).toBe('ADeletedHidden')
  server.commit(
    put({ id: 1, title: 'B' }),
    ['destroy', 'Book', 2],
    ['hide', 'Book', 3],
    ['followed', 'Book', [1, 2, 3]],
  )
  expect(text()).toBe('B')
  server.commit(patch({ id: 1, title: 'C' }), put({ id: 3, title: 'Shown' }))
  expect(text()).toBe('CShown')

  window.document.body.innerHTML = '<p data-live-record-update-from="Review-4-body"></p>'
  expect(await server.operations()).toEqual([['unfollow', 'Book', [1, 3]], ['follow', 'Review', ['4']], ['end']])
})

test('a model that the page declares is left to the page', async () => {
  const { server, window } = await open(`
    <span data-live-record-update-from="Book-24-title">Dune</span>
    <script>
      const Book = LiveRecord.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
      Book.autoload({ reload: true, where: { is_enabled_eq: true } })
    </script>`)
  expect((await server.accept()).map(([name]) => name)).toEqual(['hello', 'open', 'end'])
  server.commit(put({ id: 24, title: 'Emma' }), ['match', 1, [24]], ['ready', 1, {}])
  expect(window.document.querySelector('span').textContent).toBe('Emma')
})
