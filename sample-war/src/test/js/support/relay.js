import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/** A network between one window and the sample, both on loopback, that a test can cut. */
export async function startRelay(port, { refuseUpgrades = false } = {}) {
  const open = new Set()
  let down = false
  let blocked

  const server = createServer((near) => {
    if (down) return near.destroy()
    const far = connect(port, '127.0.0.1')
    for (const socket of [near, far]) {
      open.add(socket)
      socket.on('error', () => [near, far].map((end) => end.destroy()))
      socket.on('close', () => open.delete(socket))
    }
    near.on('data', (chunk) => {
      if (refuseUpgrades && /^upgrade: websocket/im.test(chunk.toString('latin1'))) {
        near.end('HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\nConnection: close\r\n\r\n')
      } else if (blocked?.test(chunk.toString('latin1').split('\r\n', 1)[0])) {
        near.destroy()
      } else {
        far.write(chunk)
      }
    })
    near.on('close', () => far.destroy())
    far.pipe(near)
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')

  function cut() {
    down = true
    for (const socket of open) socket.destroy()
  }

  return {
    port: server.address().port,
    cut,
    allowUpgrades() {
      refuseUpgrades = false
    },
    /** Cuts the network, and from then on only the requests whose first line matches. */
    block(requests) {
      cut()
      down = false
      blocked = requests
    },
    mend() {
      down = false
      blocked = undefined
    },
    close() {
      cut()
      server.close()
    },
  }
}
