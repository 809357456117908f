// @vitest-environment jsdom
import { expect, test, vi } from 'vitest'
import { answer, SYNC, start, tick } from './support/server.js'

async function connected(options = {}) {
  const world = start(options)
  const states: string[] = []
  world.client.connection.subscribe(({ status }) => states.push(status))
  const query = world.Book.query()
  await world.server.accept()
  world.server.commit(...answer(1, [{ id: 1 }]))
  return { ...world, query, states }
}

async function delayUntilNextSocket(sockets: unknown[]) {
  const [count, began] = [sockets.length, Date.now()]
  while (sockets.length === count) await tick(10)
  return Date.now() - began
}

test('it connects when first needed, and reports each state', async () => {
  const idle = start()
  await tick(60_000)
  expect(idle.server.sockets).toEqual([])

  const { server, states } = await connected()
  expect(server.socket).toMatchObject({ url: 'ws://shop.test/live-record/cable', protocols: ['actioncable-v1-json'] })
  await server.reconnect()
  expect(states).toEqual(['idle', 'connecting', 'connected', 'reconnecting', 'connected'])
})

test('init sets the address, which may be relative to the page', async () => {
  const { server, client, Book } = start({ url: undefined })
  Book.query()
  await server.accept()
  expect(server.socket.url).toBe(`ws://${location.host}/live-record/cable`)
  client.init('https://other.test/cable')
  expect((await server.accept())[1]?.[0]).toBe('open')
  expect([server.sockets[0]?.closed, server.socket.url]).toEqual([true, 'wss://other.test/cable'])
})

test('back-off starts within a second, grows although each connection is welcomed, and resets once one lasts', async () => {
  const { server } = await connected()
  vi.spyOn(Math, 'random').mockReturnValue(0.999)
  const delays: number[] = []
  for (let round = 0; round < 8; round++) {
    server.socket.drop()
    delays.push(await delayUntilNextSocket(server.sockets))
    await server.accept()
  }
  expect(delays[0]).toBeLessThan(1000)
  expect(delays).toEqual(delays.toSorted((a, b) => a - b))
  expect(delays.at(-1)).toBeGreaterThan(5000)
  expect(delays.at(-1)).toBeLessThan(8000)

  server.socket.frame({ type: 'ping' })
  server.socket.frame({ type: 'ping' })
  vi.spyOn(Math, 'random').mockReturnValue(0)
  server.socket.drop()
  expect(await delayUntilNextSocket(server.sockets)).toBeLessThan(300)
})

test('pings keep a connection, and silence ends it', async () => {
  const { server } = await connected()
  for (let round = 0; round < 10; round++) {
    await tick(3000)
    server.socket.frame({ type: 'ping' })
  }
  expect(server.sockets).toHaveLength(1)
  await tick(9000)
  expect(server.sockets.map((socket) => socket.closed)).toEqual([true, false])
})

test('each attempt that gets no answer doubles the wait for the next, until one is welcomed', async () => {
  const { server, Book, reported } = start()
  const secondsUntilGivenUp = async () => {
    const [socket, began] = [server.socket, Date.now()]
    while (!socket.closed) await tick(10)
    const seconds = Math.round((Date.now() - began) / 1000)
    await delayUntilNextSocket(server.sockets)
    return seconds
  }
  Book.query()
  await tick()
  for (const seconds of [8, 16, 32, 32]) expect(await secondsUntilGivenUp()).toBe(seconds)

  expect(reported()).toEqual(['unreachable'])

  await server.accept()
  expect(await secondsUntilGivenUp()).toBe(8)
  expect(await secondsUntilGivenUp()).toBe(8)
  expect(reported()).toEqual(['unreachable'])
})

test('a page that was frozen reconnects at once when shown, over one socket', async () => {
  const { server } = await connected()
  vi.spyOn(document, 'visibilityState', 'get').mockReturnValue('visible')
  document.dispatchEvent(new Event('visibilitychange'))
  await tick()
  expect(server.sockets).toHaveLength(1)

  vi.setSystemTime(Date.now() + 60_000)
  document.dispatchEvent(new Event('visibilitychange'))
  window.dispatchEvent(new Event('online'))
  await tick()
  expect(server.sockets.map((socket) => socket.closed)).toEqual([true, false])
})

test('coming online cuts the back-off short', async () => {
  const { server } = await connected()
  server.socket.drop()
  window.dispatchEvent(new Event('online'))
  await server.accept()
  await tick(2000)
  expect(server.sockets).toHaveLength(2)
})

test('a final disconnect is reported, refuses new queries, and lasts until connect', async () => {
  const { server, client, Book } = await connected()
  server.socket.frame({ type: 'disconnect', reason: 'unauthorized', reconnect: false })
  server.socket.drop()
  window.dispatchEvent(new Event('online'))
  const late = Book.query({ limit: 1 })
  await tick(120_000)
  expect(client.connection.state).toMatchObject({ status: 'disconnected', reason: 'unauthorized' })
  expect([server.sockets.length, late.error?.code]).toEqual([1, 'unauthorized'])

  client.connect()
  expect((await server.accept()).filter(([name]) => name === 'open')).toHaveLength(2)
})

test('a restart is followed by a reconnect', async () => {
  const { server } = await connected()
  server.socket.frame({ type: 'disconnect', reason: 'server_restart', reconnect: true })
  await tick(1000)
  expect((await server.accept())[0]?.[1]).toBe('c1')
})

test.each([
  ['a dropped session', { identifier: SYNC, message: [['error', null, 'bad_request', 'Why']] }],
  ['a refused channel', { identifier: SYNC, message: { error: { code: 'bad_request', message: 'Why' } } }],
])('%s is not retried unasked', async (_, frame) => {
  const { server, client, reported } = await connected()
  server.socket.frame(frame)
  await tick(60_000)
  expect(client.connection.state).toEqual({ status: 'disconnected', reason: 'bad_request', message: 'Why' })
  expect(reported()).toEqual(['bad_request'])
  expect(server.sockets).toHaveLength(1)
})

test('a message that the server cut off as too large is not sent again', async () => {
  const { server, client, reported } = await connected()
  server.socket.drop(1009)
  expect(client.connection.state).toMatchObject({ status: 'disconnected', reason: 'limit_exceeded' })
  expect(reported()).toEqual(['limit_exceeded'])
})

test('disconnect keeps the records and lets queries wait; close is for good and leaves no timer', async () => {
  const { server, client, Book, query } = await connected()
  client.disconnect()
  const waiting = Book.query({ limit: 1 })
  await tick(60_000)
  expect([query.records.length, waiting.loading, server.sockets.length]).toEqual([1, true, 1])
  client.connect()
  await server.accept()
  client.close()
  client.connect()
  await tick()
  expect([server.sockets.length, server.socket.closed, vi.getTimerCount()]).toEqual([2, true, 0])
})

test('a token is asked for on each connect and travels as a ticket', async () => {
  let serial = 0
  const { server, client, Book, reported } = start({ token: async () => `token${++serial}` })
  Book.query()
  for (const n of [1, 2]) {
    const request = await server.request('POST ticket')
    expect(request.headers.Authorization).toBe(`Bearer token${n}`)
    await request.reply(200, { ticket: `t${n}` })
    expect(server.socket.protocols).toEqual(['actioncable-v1-json', `liverecord-ticket.t${n}`])
    await server.accept()
    server.socket.frame({ type: 'disconnect', reason: 'token_expired', reconnect: true })
    await tick(1500)
  }
  await (await server.request('POST ticket')).reply(401, '<html>')
  expect(reported()).toEqual(['unauthorized'])
  expect(client.connection.state).toMatchObject({ status: 'disconnected', reason: 'unauthorized' })
})

test('a server that is behind shows in the state, which stays connected, until it catches up or the line is lost', async () => {
  const { server, client, query } = await connected()
  const live = { status: 'connected', transport: 'websocket' }
  server.send(['behind', true])
  expect(client.connection.state).toEqual({ ...live, behind: true })
  expect(query.records).toHaveLength(1)
  server.send(['behind', false])
  expect(client.connection.state).toEqual(live)
  server.send(['behind', true])
  await server.reconnect()
  expect(client.connection.state).toEqual(live)
})

test('an operation in parts keeps the line alive and counts once it is whole, and a lost line discards its parts', async () => {
  const { server, query } = await connected()
  const text = JSON.stringify(['put', 'Book', 's', { id: 1, title: 'x'.repeat(20) }])
  server.send(['part', '["put","Bo'])
  await server.reconnect()
  server.commit(...answer(1, []))

  for (const character of text.slice(0, -1)) {
    server.send(['part', character])
    await tick(2000)
  }
  server.send(['part', ']', true])
  expect(query.records[0]?.attributes.title).toBeUndefined()
  server.commit()

  expect(query.records[0]?.attributes.title).toBe('x'.repeat(20))
  expect(server.sockets).toHaveLength(2)
})
