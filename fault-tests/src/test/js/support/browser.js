import WebSocket from 'ws'
import { createClient } from '../../../../../src-js/dist/index.js'

/** The real client, on a socket that a test can watch, stall and cut. */
export class Browser {
  /** When each socket was asked for. */
  attempts = []
  /** What the client reported to `onError`, except failures to connect, which the faults cause on purpose. */
  errors = []

  /**
   * @param {() => { cableUrl: string }} chooseNode asked for each connection
   * @param {object} [options]
   * @param {string} [options.person] anonymous without it
   * @param {string} [options.tenant]
   * @param {(text: string) => string[]} [options.proxy] gets each raw frame, and gives what the client gets for it
   */
  constructor(chooseNode, { person, tenant, proxy = (text) => [text] } = {}) {
    const browser = this
    class Socket extends WebSocket {
      sent = 0
      receivedBytes = 0

      constructor(_, protocols) {
        const node = chooseNode()
        const headers = { ...(person && { 'X-Person': person }), ...(tenant && { 'X-Tenant': tenant }) }
        super(node.cableUrl, protocols, { headers, perMessageDeflate: false })
        browser.node = node
        browser.socket = this
        browser.attempts.push(performance.now())
      }

      emit(event, ...details) {
        if (event !== 'message') return super.emit(event, ...details)
        this.receivedBytes += details[0].length
        for (const text of proxy(details[0].toString())) super.emit(event, text, false)
        return true
      }

      send(text) {
        this.sent++
        super.send(text)
      }

      /** The server does not learn that a stalled client has given up, as behind a dead network. */
      close(...details) {
        if (this.isPaused) this.once('resumed', () => super.close(...details))
        else super.close(...details)
      }
    }
    const onError = (error) => {
      if (!error.code || error.code !== this.client.connection.state.reason) this.errors.push(error)
    }
    this.client = createClient({ url: chooseNode().cableUrl, WebSocket: Socket, onError })
  }

  model(modelName) {
    return this.client.Model.all[modelName] ?? this.client.Model.create({ modelName })
  }

  get connected() {
    return this.client.connection.state.status === 'connected'
  }

  /** Ends the connection without a close frame. */
  cut() {
    this.socket.terminate()
  }

  /** Stops reading from the connection, until the function that it returns is called. */
  stall() {
    const { socket } = this
    socket.pause()
    return () => {
      socket.resume()
      socket.emit('resumed')
    }
  }

  close() {
    this.client.close()
  }
}

/** The sync channel's operations in a raw frame. */
export function operationsOf(text) {
  const { message } = JSON.parse(text)
  return Array.isArray(message) ? message : []
}
