const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' })

/**
 * Prices arrive as strings, which Intl formats without rounding them to a double.
 * @param {string | null | undefined} value
 */
export const price = (value) => (value == null ? '' : dollars.format(/** @type {`${number}`} */ (value)))

/** @param {number} count */
export const stock = (count) => (count > 0 ? `${count} in stock` : 'Sold out')

/** @param {number} books */
export const count = (books) => `${books} ${books === 1 ? 'book' : 'books'}`

/**
 * A title may have two million characters.
 * @param {string | null | undefined} text
 */
export const short = (text) => (text && text.length > 80 ? `${text.slice(0, 80)}…` : (text ?? ''))

/** @param {string | null} title */
export const initial = (title) => [...short(title).replace(/^(the|an?) /i, '')][0] ?? ''

/** @param {number} id */
export const hue = (id) => ((Number(id) || 0) * 137.5) % 360

/** @param {import('@liverecord/client').ConnectionState} state */
export function status({ status, transport = 'websocket', behind }) {
  if (behind) return 'Delayed'
  if (status === 'connected') return transport === 'polling' ? 'Live, by polling' : 'Live'
  if (status === 'disconnected') return 'Offline'
  return status === 'reconnecting' ? 'Reconnecting' : 'Connecting'
}

/**
 * Only decides which controls to show. The server's policy decides what happens.
 * @param {Account | null} user
 * @param {BookValues} book
 */
export const mayChange = (user, book) => !!user && (user.admin || user.id === book.user_id)
