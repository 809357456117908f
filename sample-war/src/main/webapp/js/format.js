const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' })

/** Prices arrive as strings, which Intl formats without rounding them to a double. */
export const price = (value) => (value == null ? '' : dollars.format(value))

export const stock = (count) => (count > 0 ? `${count} in stock` : 'Sold out')

export const count = (books) => `${books} ${books === 1 ? 'book' : 'books'}`

/** A title may have two million characters. */
export const short = (text) => (text?.length > 80 ? `${text.slice(0, 80)}…` : (text ?? ''))

export const initial = (title) => [...short(title).replace(/^(the|an?) /i, '')][0] ?? ''

export const hue = (id) => ((Number(id) || 0) * 137.5) % 360

export function status({ status, transport = 'websocket' }) {
  if (status === 'connected') return transport === 'polling' ? 'Live, by polling' : 'Live'
  return { disconnected: 'Offline', reconnecting: 'Reconnecting' }[status] ?? 'Connecting'
}

/** Only decides which controls to show. The server's policy decides what happens. */
export const mayChange = (user, book) => !!user && (user.admin || user.id === book.user_id)
