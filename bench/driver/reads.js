import { ROWS } from './database.js'
import { syncCommand } from './sockets.js'

const ID = '{"id":'
const BRACE = '{'.charCodeAt(0)

export const firstBook = () => ({})

/**
 * @param {number} count
 * @param {number} rows
 */
export function expectRows(count, rows) {
  if (count !== rows) throw new Error(`${count} rows came instead of ${rows}.`)
}

/**
 * Opens a query for the first books, and resolves after its last frame.
 * @param {Socket} socket
 * @param {number} rows
 * @param {(text: string) => void} take
 * @returns {Promise<void>}
 */
export function query(socket, rows, take) {
  return new Promise((resolve, reject) => {
    socket.onText = (text) => {
      take(text)
      if (text.includes('["error"')) reject(new Error(text))
      if (text.includes('["ready"')) resolve()
      return true
    }
    socket.send(syncCommand([['open', 1, { kind: 'query', model: 'Book', where: { id_lteq: rows } }], ['end']]))
  })
}

/**
 * Loads every book, and only looks for the ids: parsing would hold up the driver's other sockets.
 * @param {Socket} socket
 * @param {(rows: number) => void} onProgress
 */
export async function scanAll(socket, onProgress = () => {}) {
  // The socket has the first book already, and one that changes meanwhile comes twice.
  const seen = new Uint8Array(ROWS + 1).fill(1, 0, 2)
  let rows = 1
  await query(socket, ROWS, (text) => {
    for (let at = text.indexOf(ID); at >= 0; at = text.indexOf(ID, at + 1)) {
      const id = parseInt(text.slice(at + ID.length, at + ID.length + 7), 10)
      if (seen[id]++ === 0) rows++
    }
    onProgress(rows)
  })
  expectRows(rows, ROWS)
}

/**
 * Reads the plain listing of every book, which has one brace that opens for each.
 * @param {Contender} contender
 */
export async function scanListing(contender) {
  let rows = 0
  /** @param {Uint8Array} chunk */
  function write(chunk) {
    for (let at = chunk.indexOf(BRACE); at >= 0; at = chunk.indexOf(BRACE, at + 1)) rows++
  }
  await (await fetch(`${contender.url}api/books?last=${ROWS}`)).body?.pipeTo(new WritableStream({ write }))
  expectRows(rows, ROWS)
}
