import { createClient } from '../../src-js/dist/index.js'
import { LeanSocket } from './lean-socket.js'
import { signedInAs } from './sockets.js'

/**
 * The library's own client, on as much of a browser's WebSocket as it uses.
 * @param {string} application the address of the context root
 * @param {string | undefined} viewer
 * @param {() => void} onOpen is called for each handshake that the server answers
 */
export function realClient(application, viewer, onOpen) {
  class WebSocket {
    /** @type {(event: { data: string }) => void} */
    onmessage = () => {}
    onerror = () => {}

    /**
     * @param {string} url
     * @param {string[]} protocols
     */
    constructor(url, protocols) {
      const headers = { 'Sec-WebSocket-Protocol': protocols.join(), ...signedInAs(viewer) }
      const socket = new LeanSocket(url, headers, {
        opened: onOpen,
        text: (data) => this.onmessage({ data }),
        ended: () => this.onerror(),
      })
      this.send = socket.send.bind(socket)
      this.close = socket.terminate.bind(socket)
    }
  }
  return createClient({
    url: `${application.replace('http', 'ws')}live-record/cable`,
    WebSocket,
    // The restart workloads stop the server on purpose, which every one of thousands of clients would report.
    onError: (error) => /** @type {{ code?: string }} */ (error).code === 'unreachable' || console.error(error),
  })
}
