import { expect, test, vi } from 'vitest'
import { start, tick } from './support/server.js'

const ROOM = { channel: 'Viewers', book: 1 }
const identifier = JSON.stringify(ROOM)
const callbacks = () => ({ connected: vi.fn(), disconnected: vi.fn(), received: vi.fn(), rejected: vi.fn() })

test('a channel shares the socket, receives, performs, and returns after a reconnect', async () => {
  const { server, client, Book } = start()
  Book.query()
  const room = client.subscriptions.create(ROOM, {
    ...callbacks(),
    wave() {
      return this.perform('wave', { to: 'all' })
    },
  })
  expect(room.wave()).toBe(false)
  await server.accept()
  server.socket.frame({ identifier, message: 'before the confirmation' })
  server.socket.frame({ identifier, type: 'confirm_subscription' })
  expect(room.wave()).toBe(true)
  expect(server.socket.commands()).toEqual([{ command: 'message', identifier, data: '{"to":"all","action":"wave"}' }])
  expect(room.received.mock.calls).toEqual([['before the confirmation']])

  server.socket.drop()
  await tick(1000)
  server.socket.frame({ type: 'welcome' })
  expect(server.socket.commands()).toContainEqual({ command: 'subscribe', identifier })
  server.socket.frame({ identifier, type: 'confirm_subscription' })
  expect(room.disconnected.mock.calls).toEqual([[{ willAttemptReconnect: true }]])
  expect(room.connected.mock.calls).toEqual([[{ reconnected: false }], [{ reconnected: true }]])
  expect(server.sockets).toHaveLength(2)
})

test('two subscriptions to one channel are each confirmed once, and the last to leave unsubscribes', async () => {
  const { server, client } = start()
  const first = client.subscriptions.create(ROOM, callbacks())
  await tick()
  server.socket.frame({ type: 'welcome' })
  server.socket.frame({ identifier, type: 'confirm_subscription' })
  const second = client.subscriptions.create(ROOM, callbacks())
  server.socket.frame({ identifier, type: 'confirm_subscription' })
  expect([first.connected.mock.calls.length, second.connected.mock.calls.length]).toEqual([1, 1])
  server.socket.commands()
  first.unsubscribe()
  expect(server.socket.commands()).toEqual([])
  second.unsubscribe()
  expect(server.socket.commands()).toEqual([{ command: 'unsubscribe', identifier }])
})

test('a rejected channel is not asked for again', async () => {
  const { server, client } = start()
  const room = client.subscriptions.create('Secret', callbacks())
  await tick()
  server.socket.frame({ type: 'welcome' })
  server.socket.frame({ identifier: '{"channel":"Secret"}', type: 'reject_subscription' })
  server.socket.drop()
  await tick(1000)
  server.socket.frame({ type: 'welcome' })
  expect(room.rejected).toHaveBeenCalledOnce()
  expect(server.socket.commands()).toEqual([])
})
