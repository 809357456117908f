import { expect, test } from 'vitest'
import { answer, ids, SYNC, start, tick } from './support/server.js'

const frames = (...list: object[]) => ({ frames: list.map((frame) => JSON.stringify(frame)) })

async function polling() {
  const world = start({ fallback: undefined })
  const { server } = world
  const query = world.Book.query()
  await tick()
  server.socket.drop()
  await (await server.request('POST poll')).reply(200, { id: 'p' })
  await (await server.request('POST poll/p/receive')).reply(200, frames({ type: 'welcome' }))
  const take = (line: string) =>
    server.requests.splice(
      server.requests.findIndex((each) => each.line === line),
      1,
    )[0]
  const subscribe = take('POST poll/p/send')
  await take('POST poll/p/receive')?.reply(200, frames({ type: 'confirm_subscription', identifier: SYNC }))
  expect(server.requests.map((each) => each.line)).toEqual(['POST poll/p/receive'])
  await subscribe?.reply(204)
  const hello = take('POST poll/p/send')
  await hello?.reply(204)
  const receive = await server.request('POST poll/p/receive')
  await receive.reply(200, frames({ identifier: SYNC, message: [...answer(1, [{ id: 1 }]), ['commit', 'polled']] }))
  return { ...world, query, hello, receive }
}

test('a socket that cannot open is replaced by polling, one send at a time', async () => {
  const { client, query, hello, receive } = await polling()
  expect(JSON.stringify(hello?.body)).toContain('hello')
  expect(receive.body).toEqual({ received: 2 })
  expect(ids(query)).toEqual([1])
  expect(client.connection.state).toEqual({ status: 'connected', transport: 'polling' })
})

test('it returns to the socket when that opens, and a failed try disturbs nothing', async () => {
  const { server, client } = await polling()
  const states: unknown[] = []
  client.connection.onChange((state) => states.push(state))
  await tick(1000)
  expect(server.sockets).toHaveLength(2)
  server.socket.drop()
  await tick(2500)
  expect((await server.accept())[0]?.[1]).toBe('polled')
  expect(states).toEqual([{ status: 'connected', transport: 'websocket' }])
  expect(server.requests.at(-1)?.line).toBe('DELETE poll/p')
})

test('a failed poll reconnects, and a last frame is obeyed', async () => {
  const lost = await polling()
  await (await lost.server.request('POST poll/p/receive')).reply(404)
  expect(lost.client.connection.state.status).toBe('reconnecting')

  const ended = await polling()
  const last = frames({ type: 'disconnect', reason: 'unauthorized', reconnect: false })
  await (await ended.server.request('POST poll/p/receive')).reply(200, { ...last, closed: true })
  expect(ended.client.connection.state).toMatchObject({ status: 'disconnected', reason: 'unauthorized' })
})

test('while the server is merely down, each round tries the socket first', async () => {
  const { server, client, Book, reported } = start({ fallback: undefined })
  Book.query()
  for (let round = 1; round < 6; round++) {
    while (server.sockets.length < round) await tick(50)
    expect(server.requests).toEqual([])
    server.socket.drop()
    await (await server.request('POST poll')).fail()
  }
  while (server.sockets.length < 6) await tick(50)
  await server.accept()
  expect(client.connection.state.transport).toBe('websocket')
  expect(reported()).toEqual(['unreachable'])
})

test('a socket that hangs is given up for polling', async () => {
  const { server, Book } = start({ fallback: undefined })
  Book.query()
  await tick(8000)
  await server.request('POST poll')
  expect(server.socket.closed).toBe(true)
})

test('a socket class without a fetch never polls, since the polls would lack its credentials', async () => {
  const { server, client, Book, reported } = start({ fetch: undefined, fallback: undefined })
  Book.query()
  await tick()
  server.socket.drop()
  expect(client.connection.state.status).toBe('reconnecting')
  expect(reported()).toEqual(['unreachable'])
})

test('a polling client hears that the server is behind, and a failed try of the socket does not undo that', async () => {
  const { server, client } = await polling()
  const receive = await server.request('POST poll/p/receive')
  await receive.reply(200, frames({ identifier: SYNC, message: [['behind', true]] }))
  while (server.sockets.length < 2) await tick(100)
  server.socket.drop()
  expect(client.connection.state).toEqual({ status: 'connected', transport: 'polling', behind: true })
})
