import assert from 'node:assert/strict'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { test } from 'node:test'
import { setImmediate as nextTurn } from 'node:timers/promises'
import { LeanSocket } from '../driver/lean-socket.js'

const UPGRADED = Buffer.from('HTTP/1.1 101 Switching Protocols\r\n\r\n')
const [CONTINUATION, TEXT, CLOSE, FINAL] = [0, 1, 8, 0x80]

function frame(first, text) {
  const { length } = text
  const header = Buffer.alloc(length < 126 ? 2 : length < 65_536 ? 4 : 10)
  header.set([first, header.length === 2 ? length : header.length === 4 ? 126 : 127])
  if (header.length > 2) header.writeUIntBE(length, header.length === 4 ? 2 : 4, header.length === 4 ? 2 : 6)
  return Buffer.concat([header, Buffer.from(text)])
}

/** What a socket makes of these bytes, when they come in pieces of this size. */
async function read(bytes, pieceSize) {
  const server = createServer({ noDelay: true }, async (tcp) => {
    tcp.on('error', () => {}).resume()
    for (let at = 0; at < bytes.length; at += pieceSize, await nextTurn()) tcp.write(bytes.subarray(at, at + pieceSize))
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const texts = []
  const cause = await new Promise((ended) => {
    const listener = { opened() {}, text: (text) => texts.push(text), ended }
    new LeanSocket(`ws://127.0.0.1:${server.address().port}/`, {}, listener)
  })
  server.close()
  return { texts, cause }
}

for (const pieceSize of [3, 1000, Infinity]) {
  test(`frames of every length come whole from pieces of ${pieceSize} bytes`, { timeout: 30_000 }, async () => {
    const texts = [0, 125, 126, 65_536].map((length) => 'x'.repeat(length))
    const frames = texts.map((text) => frame(FINAL | TEXT, text))
    const fragments = [frame(TEXT, 'one '), frame(FINAL | CONTINUATION, 'message')]

    const got = await read(Buffer.concat([UPGRADED, ...frames, ...fragments, frame(FINAL | CLOSE, '')]), pieceSize)

    assert.deepEqual(got.texts, [...texts, 'one message'])
  })
}

test('a refused handshake ends the socket with its status', { timeout: 30_000 }, async () => {
  const { cause } = await read(Buffer.from('HTTP/1.1 403 Forbidden\r\n\r\n'), 10)

  assert.match(cause.message, /403 Forbidden/)
})
