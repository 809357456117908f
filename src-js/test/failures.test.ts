// @vitest-environment jsdom
import { createClient } from '@liverecord/client'
import { expect, onTestFinished, test, vi } from 'vitest'
import { start, tick } from './support/server.js'
import { signedIn, watch } from './support/shop.js'

const ORIGIN = 'The origin "http://shop.test:81" is not this application\'s.'
const WELCOME = { frames: ['{"type":"welcome"}'] }

async function nextSocket({ sockets }: { sockets: unknown[] }) {
  for (const count = sockets.length; sockets.length === count; ) await tick(50)
}

test('the address is fixed when the client is made', async () => {
  history.replaceState(null, '', '/shop/')
  const { server, Book } = start({ url: undefined })
  history.pushState(null, '', 'books/24')
  watch(Book.insert({ title: 'Emma' }))
  await server.request(`POST ${location.origin}/shop/live-record/records/Book`)
  expect(server.socket.url).toBe(`ws://${location.host}/shop/live-record/cable`)
})

test.each([
  [403, { error: { code: 'forbidden', message: ORIGIN } }, 'forbidden', ORIGIN],
  [502, '<html>', 'unreachable', 'POST poll answered 502'],
  [403, '<html>', 'unreachable', 'POST poll answered 403'],
])('an answer of %s is in the state for as long as it lasts, and reported once', async (status, body, reason, text) => {
  const { server, client, Book, errors } = start({ fallback: true })
  const failure = { message: expect.stringContaining(text) }
  Book.query()
  for (let round = 0; round < 4; round++) {
    await nextSocket(server)
    server.socket.drop()
    await (await server.request('POST poll')).reply(status, body)
    expect(client.connection.state).toEqual({ status: 'reconnecting', reason, ...failure })
  }
  window.dispatchEvent(new Event('online'))
  expect(client.connection.state.reason).toBe(reason)
  expect(errors.splice(0)).toMatchObject([{ code: reason, ...failure }])
  await server.accept()
  expect(client.connection.state).toEqual({ status: 'connected', transport: 'websocket' })
})

test('a client that polls because its socket is refused says why, until the socket opens', async () => {
  const { server, client, Book, errors } = start({ fallback: true })
  Book.query()
  await nextSocket(server)
  server.socket.drop()
  await (await server.request('POST poll')).reply(200, { id: 'p', socketRefusal: ORIGIN })
  await (await server.request('POST poll/p/receive')).reply(200, WELCOME)
  await nextSocket(server)
  server.socket.drop()
  expect(client.connection.state).toEqual({
    status: 'connected',
    transport: 'polling',
    reason: 'forbidden',
    message: ORIGIN,
  })
  expect(errors.splice(0)).toMatchObject([{ code: 'forbidden', message: ORIGIN }])
  await nextSocket(server)
  await server.accept()
  expect(client.connection.state).toEqual({ status: 'connected', transport: 'websocket' })
})

test('a socket that is blocked for no known reason is reported when it has failed three times', async () => {
  const { server, client, Book, reported } = start({ fallback: true })
  Book.query()
  await nextSocket(server)
  server.socket.drop()
  await (await server.request('POST poll')).reply(200, { id: 'p' })
  await (await server.request('POST poll/p/receive')).reply(200, WELCOME)
  for (const expected of [[], ['socket_blocked']]) {
    await nextSocket(server)
    server.socket.drop()
    expect(reported()).toEqual(expected)
  }
  expect(client.connection.state).toMatchObject({ status: 'connected', message: expect.stringContaining('Upgrade') })
})

test('a token function that throws is named, and called again', async () => {
  const token = vi.fn(() => Promise.reject(new Error('The identity provider is down')))
  const { client, Book, reported } = start({ token })
  Book.query()
  await tick(10_000)
  expect(client.connection.state).toMatchObject({ reason: 'token_failed', message: expect.stringContaining('is down') })
  expect([token.mock.calls.length > 2, reported()]).toEqual([true, ['token_failed']])
})

test('a lost line is no error until an attempt fails, and each outage is reported anew', async () => {
  const { server, client, reported } = await signedIn()
  for (let outage = 0; outage < 2; outage++) {
    server.socket.drop()
    expect([client.connection.state.reason, reported()]).toEqual(['connection_lost', []])
    await nextSocket(server)
    await server.reconnect('ann')
    expect(reported()).toEqual(['unreachable'])
  }
})

test('a borrowed consumer that does not connect is reported', async () => {
  const { client, Book, reported } = start()
  const subscriptions = { create: () => ({ unsubscribe() {} }) }
  client.init({ url: 'ws://shop.test/cable', subscriptions, connect() {}, disconnect() {} })
  Book.query()
  await tick(60_000)
  expect([client.connection.state.reason, reported()]).toEqual(['unreachable', ['unreachable']])
})

test('an onError that throws stops nothing', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const onError = () => {
    throw new Error('Mine')
  }
  const query = createClient({ url: 'ws://', onError }).Model.create({ modelName: 'Book' }).query()
  await expect(query.ready).rejects.toMatchObject({ code: 'bad_request' })
  expect(logged).toHaveBeenCalledOnce()
})
