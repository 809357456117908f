import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { setTimeout as pause } from 'node:timers/promises'

const PACKET = 4096

/** A proxy on loopback to a port there. What the server sends, over all connections together, passes at this rate. */
export async function startSlowLine(port, bitsPerSecond) {
  const open = new Set()
  let freeAt = 0

  async function trickle(far, near) {
    for await (const chunk of far) {
      for (let from = 0; from < chunk.length; from += PACKET) {
        const packet = chunk.subarray(from, from + PACKET)
        freeAt = Math.max(freeAt, performance.now()) + (8000 * packet.length) / bitsPerSecond
        await pause(freeAt - performance.now())
        near.write(packet)
      }
    }
    near.end()
  }

  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1')
    const cut = () => [near, far].map((end) => end.destroy())
    open.add(cut)
    near.on('error', cut).on('close', cut).pipe(far)
    trickle(far, near).catch(cut)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  return {
    port: server.address().port,
    close() {
      for (const cut of open) cut()
      server.close()
    },
  }
}
