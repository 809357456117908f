// The least of each protocol that receives changes. Real clients would make the driver the limit.
import { LeanSocket } from './lean-socket.js'

const CHANNEL = '{"channel":"LiveRecord::SyncChannel","version":1}'
const AT_ONCE = 50

/** @typedef {(frame: string | object) => void} Send */
/** @typedef {(text: string, send: Send) => boolean} Greet */

/**
 * Resolves when `greet` says that the socket is subscribed.
 * @param {string} url
 * @param {Record<string, string>} headers
 * @param {Greet} greet goes on getting the frames that the socket's `onText` leaves
 * @param {object} [first] what the client opens with
 * @returns {Promise<Socket>}
 */
function open(url, headers, greet, first) {
  return new Promise((resolve, reject) => {
    /** @type {Send} */
    const send = (frame) => socket.send(typeof frame === 'string' ? frame : JSON.stringify(frame))
    const socket = new LeanSocket(url, headers, {
      opened: () => first && send(first),
      text: (text) => greet(text, send) && resolve(socket),
      ended: reject,
    })
  })
}

/** @param {unknown[][]} ops */
export function syncCommand(ops) {
  return JSON.stringify({ command: 'message', identifier: CHANNEL, data: JSON.stringify({ action: 'sync', ops }) })
}

/** @type {(viewer?: string) => Record<string, string>} */
export function signedInAs(viewer) {
  return viewer ? { Authorization: `Basic ${btoa(`${viewer}:${viewer}`)}` } : {}
}

/** @type {Dialer} */
export function liveSocket(base, { viewer, records, authors }) {
  const headers = { 'Sec-WebSocket-Protocol': 'actioncable-v1-json', ...signedInAs(viewer) }
  const filters = records
    ? [{ where: { id_lteq: records }, reload: true }]
    : authors?.map((author) => ({ where: { author_eq: author } }))
  /** @type {(filter: object, i: number) => unknown[]} */
  const feed = (filter, i) => ['open', i + 1, { kind: 'autoload', model: 'Book', ...filter }]
  const opening = filters?.map(feed) ?? [['follow', 'Book', [1]]]
  return open(`${base}live-record/cable`, headers, (text, send) => {
    if (text.startsWith('{"type":"ping"')) return false
    if (text.includes('"welcome"')) send({ command: 'subscribe', identifier: CHANNEL })
    if (text.includes('"confirm_subscription"'))
      send(syncCommand([['hello', null, crypto.randomUUID()], ...opening, ['end']]))
    if (text.includes('["error"')) throw new Error(text)
    return text.includes('["commit"')
  })
}

/** @type {Dialer} */
export function bareSocket(base, { records, authors }) {
  return open(`${base}bare/${records ? 'all' : (authors?.[0] ?? 'nothing')}`, {}, (text) => text === 'ready')
}

/** @type {Dialer} */
export function cometdSocket(base) {
  /** @type {string | undefined} */
  let clientId
  const handshake = { channel: '/meta/handshake', version: '1.0', supportedConnectionTypes: ['websocket'] }
  /** @type {Greet} */
  function greet(text, send) {
    for (const message of JSON.parse(text)) {
      clientId ??= message.clientId
      if (message.channel === '/meta/handshake')
        send([{ channel: '/meta/subscribe', subscription: '/books', clientId }])
      if (message.channel === '/meta/handshake' || message.channel === '/meta/connect') {
        send([{ channel: '/meta/connect', connectionType: 'websocket', clientId }])
      }
    }
    return text.includes('/meta/subscribe')
  }
  return open(`${base}cometd`, {}, greet, [handshake])
}

/** @type {Dialer} */
export function feathersSocket(base) {
  return open(`${base}socket.io/?EIO=4&transport=websocket`, {}, (text, send) => {
    if (text.startsWith('0')) send('40')
    if (text === '2') send('3')
    return text.startsWith('40')
  })
}

/**
 * Opens so many sockets, runs `use`, and cuts them. Fails if the server closed any meanwhile.
 * @template T
 * @param {Contender} contender
 * @param {number} count
 * @param {(index: number) => Interest} interestOf
 * @param {(sockets: Socket[]) => Promise<T>} use
 */
export async function withSockets(contender, count, interestOf, use) {
  /** @type {Socket[]} */
  const sockets = []
  let next = 0
  async function opener() {
    for (let i = next++; i < count; i = next++) sockets[i] = await contender.socket(interestOf(i))
  }
  try {
    await Promise.all(Array.from({ length: AT_ONCE }, opener))
    const result = await use(sockets)
    const lost = sockets.filter((socket) => !socket.isOpen).length
    if (lost > 0) throw new Error(`${lost} of ${count} sockets were lost.`)
    return result
  } finally {
    for (const socket of sockets) socket?.terminate()
  }
}
