import { expect, test, vi } from 'vitest'
import { start, tick } from './support/server.js'

test('the socket lies beside the script, and keeps its security', async ({ onTestFinished }) => {
  vi.stubGlobal(
    'document',
    Object.assign(new EventTarget(), { baseURI: 'https://shop.test/app/live-record/live-record.js?v=2' }),
  )
  onTestFinished(() => void vi.unstubAllGlobals())
  const { server, Book } = start({ url: 'cable' })
  Book.query()
  await tick()
  expect(server.socket.url).toBe('wss://shop.test/app/live-record/cable')
})

test('HTTP routes lie beside the socket', async () => {
  const { server, Book } = start({ url: 'ws://shop.test:8080/app/live-record/cable' })
  Book.insert({ title: 'Dune' }).catch(() => {})
  await tick()
  expect(server.requests.map(({ line }) => line)).toEqual(['POST http://shop.test:8080/app/live-record/records/Book'])
})
