import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { promisify } from 'node:util'
import { createClient } from '@liverecord/client'
import { adapters, createConsumer } from '@rails/actioncable'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket, WebSocketServer } from 'ws'
import { answer, type Operation } from './support/server.js'

/** A real socket that answers each query with one book, titled by the handshake's Authorization header. */
async function listen() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  const hellos: Operation[] = []
  server.on('connection', (socket, request) => {
    const send = (frame: object) => socket.send(JSON.stringify(frame))
    send({ type: 'welcome' })
    socket.on('message', (text) => {
      const { command, identifier, data } = JSON.parse(`${text}`)
      // Twice, as for a client that repeats a slow subscribe.
      if (command === 'subscribe') for (const _ of [1, 2]) send({ type: 'confirm_subscription', identifier })
      for (const operation of data ? JSON.parse(data).ops : []) {
        if (operation[0] === 'hello') hellos.push(operation)
        if (operation[0] !== 'open') continue
        const rows = [{ id: 1, title: request.headers.authorization ?? 'anonymous' }]
        send({ identifier, message: [...answer(operation[1], rows), ['commit', 'c1']] })
      }
    })
  })
  await once(server, 'listening')
  onTestFinished(() => server.close())
  return { server, hellos, url: `ws://127.0.0.1:${server.address().port}/live-record/cable` }
}

test('a subclass of ws adds headers, and close lets Node exit', async () => {
  const { url } = await listen()
  const script = `
    import { createClient } from '@liverecord/client'
    import WebSocket from 'ws'

    class SignedIn extends WebSocket {
      constructor(url, protocols) {
        super(url, protocols, { headers: { Authorization: 'Basic ann' } })
      }
    }
    const client = createClient({ url: '${url}', WebSocket: SignedIn })
    const query = client.Model.create({ modelName: 'Book' }).query()
    await query.ready
    console.log(query.records[0].title())
    client.close()

    const unopened = createClient({ url: '${url}', WebSocket })
    unopened.Model.create({ modelName: 'Book' }).query()
    await new Promise(setImmediate)
    unopened.close()`
  const { stdout } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
    timeout: 25_000,
  })
  expect(stdout).toBe('Basic ann\n')
})

test('a missing url is named', async () => {
  const onError = vi.fn()
  const query = createClient({ onError }).Model.create({ modelName: 'Book' }).query()
  await expect(query.ready).rejects.toThrow('ws://host/live-record/cable')
  expect(onError).toHaveBeenCalledOnce()
})

test("Action Cable's own consumer carries the client, across a reconnect", async () => {
  const { server, hellos, url } = await listen()
  const ignore = () => {}
  Object.assign(globalThis, { addEventListener: ignore, removeEventListener: ignore })
  adapters.WebSocket = WebSocket
  const consumer = createConsumer(url)
  const client = createClient()
  client.init(consumer)
  const Book = client.Model.create({ modelName: 'Book' })
  await Book.query().ready
  expect([Book.all[1]?.title(), client.connection.state.status, hellos.length]).toEqual(['anonymous', 'connected', 1])

  for (const socket of server.clients) socket.terminate()
  await vi.waitFor(() => expect(client.connection.state.status).toBe('reconnecting'), 20_000)
  consumer.connect()
  await vi.waitFor(() => expect(hellos[1]?.[1]).toBe('c1'), 20_000)

  client.close()
  expect([consumer.subscriptions.subscriptions, consumer.connection.isOpen()]).toEqual([[], true])
  consumer.disconnect()
})
