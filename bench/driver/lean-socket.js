import { randomBytes } from 'node:crypto'
import { connect } from 'node:net'

const [TEXT, CLOSE, PING, PONG] = [1, 8, 9, 10]
const FINAL = 0x80
const MASKED = 0x80
const LENGTH_IN_16_BITS = 126
const LENGTH_IN_64_BITS = 127
const NOTHING = Buffer.alloc(0)
/** Every socket reads into this. */
const inbox = Buffer.allocUnsafe(1 << 20)

/**
 * A WebSocket client for text (RFC 6455) that allocates nothing per read. The `ws` package needs nearly twice the CPU for a
 * small frame, which the driver would take from the server.
 */
export class LeanSocket {
  /** @type {((text: string) => boolean) | undefined} Gets each frame first, and says whether that settles it. */
  onText
  #tcp
  #listener
  #upgraded = false
  #unread = NOTHING
  #fragments = ''

  /**
   * @param {string} url
   * @param {Record<string, string>} headers
   * @param {{ opened(): void, text(text: string): void, ended(cause: Error): void }} listener
   */
  constructor(url, headers, listener) {
    const { hostname, host, port, pathname, search } = new URL(url)
    const onread = { buffer: inbox, callback: (/** @type {number} */ length) => this.#read(length) }
    this.#listener = listener
    this.#tcp = connect({ host: hostname, port: Number(port), noDelay: true, onread })
    this.#tcp.on('error', listener.ended).on('close', () => listener.ended(new Error(`${url} closed.`)))
    const key = randomBytes(16).toString('base64')
    const upgrade = { Host: host, Connection: 'Upgrade', Upgrade: 'websocket', 'Sec-WebSocket-Version': '13' }
    const lines = Object.entries({ ...upgrade, 'Sec-WebSocket-Key': key, ...headers }).map((pair) => pair.join(': '))
    this.#tcp.write([`GET ${pathname}${search} HTTP/1.1`, ...lines, '', ''].join('\r\n'))
  }

  get isOpen() {
    return this.#upgraded && !this.#tcp.destroyed
  }

  /** @param {string} text under 64 KB */
  send(text) {
    this.#write(TEXT, Buffer.from(text))
  }

  /**
   * @template T
   * @param {() => Promise<T>} action
   */
  withoutReading(action) {
    this.#tcp.pause()
    return action().finally(() => this.#tcp.resume())
  }

  terminate() {
    this.#tcp.destroy()
  }

  /**
   * A mask of zeros leaves the payload as it is.
   * @param {number} opcode
   * @param {Buffer} payload
   */
  #write(opcode, payload) {
    const isShort = payload.length < LENGTH_IN_16_BITS
    const header = Buffer.alloc(isShort ? 6 : 8)
    header.set([FINAL | opcode, MASKED | (isShort ? payload.length : LENGTH_IN_16_BITS)])
    if (!isShort) header.writeUInt16BE(payload.length, 2)
    this.#tcp.write(Buffer.concat([header, payload]))
  }

  /** @param {number} length */
  #read(length) {
    const bytes = this.#unread.length ? Buffer.concat([this.#unread, inbox.subarray(0, length)]) : inbox
    const end = this.#unread.length + length
    let at = 0
    for (let before = -1; at > before && at < end; ) {
      before = at
      at = this.#upgraded ? this.#takeFrame(bytes, at, end) : this.#takeResponse(bytes.subarray(0, end))
    }
    this.#unread = at < end ? Buffer.from(bytes.subarray(at, end)) : NOTHING
    return true
  }

  /**
   * @param {Buffer} bytes
   * @returns {number} where the frames begin, or 0 while the response is incomplete
   */
  #takeResponse(bytes) {
    const end = bytes.indexOf('\r\n\r\n')
    if (end < 0) return 0
    const status = bytes.toString('latin1', 0, bytes.indexOf('\r\n'))
    this.#upgraded = status.startsWith('HTTP/1.1 101')
    if (!this.#upgraded) {
      this.#tcp.destroy(new Error(`The handshake was answered with ${status}.`))
      return bytes.length
    }
    this.#listener.opened()
    return end + 4
  }

  /**
   * @param {Buffer} bytes
   * @param {number} at
   * @param {number} end
   * @returns {number} where the next frame begins, or `at` while this one is incomplete
   */
  #takeFrame(bytes, at, end) {
    const short = bytes[at + 1]
    const start = at + (short === LENGTH_IN_64_BITS ? 10 : short === LENGTH_IN_16_BITS ? 4 : 2)
    if (start > end) return at
    let next = start + short
    if (short === LENGTH_IN_16_BITS) next = start + bytes.readUInt16BE(at + 2)
    if (short === LENGTH_IN_64_BITS) next = start + Number(bytes.readBigUInt64BE(at + 2))
    if (next > end) return at
    const opcode = bytes[at] & 0x0f
    if (opcode === CLOSE) this.terminate()
    if (opcode === PING) this.#write(PONG, bytes.subarray(start, next))
    if (opcode <= TEXT) {
      const text = this.#fragments + bytes.toString('latin1', start, next)
      const isWhole = bytes[at] >= FINAL
      this.#fragments = isWhole ? '' : text
      if (isWhole && !this.onText?.(text)) this.#listener.text(text)
    }
    return next
  }
}
