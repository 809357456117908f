import { account } from './account.js'
import { $, element, flash } from './dom.js'
import * as format from './format.js'
import { Book, client, Review } from './shop.js'

const KEPT = 7

/** @type {{ [A in keyof BookValues]?: (before: BookValues, after: BookValues) => string }} */
const SENTENCES = {
  title: () => 'was renamed',
  author: () => 'has another author',
  stock: (from, to) => `stock from ${from.stock} to ${to.stock}`,
  price: (from, to) => `price from ${format.price(from.price) || 'none'} to ${format.price(to.price) || 'none'}`,
  is_enabled: (_from, to) => (to.is_enabled ? 'was listed' : 'was unlisted'),
}

/**
 * @param {unknown} id
 * @param {string | null | undefined} title
 * @param {string} sentence
 */
function note(id, title, sentence) {
  const entry = element('li', {}, element('b', {}, format.short(title)), sentence)
  entry.dataset.book = String(id)
  $('#activity').prepend(entry)
  $('#activity').children[KEPT]?.remove()
  flash(entry)
}

/** @param {import('@liverecord/client').Change} change */
function noteChange({ id, before, after, cause }) {
  if (before && after) {
    const [from, to] = /** @type {BookValues[]} */ ([before, after])
    const changed = Object.entries(SENTENCES).filter(([name]) => before[name] !== after[name])
    const sentences = changed.map(([, describe]) => describe(from, to))
    if (changed.length > 0) note(id, after.title, sentences.join(', '))
  } else if (cause === 'destroyed') {
    note(id, before?.title, 'was deleted')
  } else if (cause === 'hidden') {
    // What the policy withdraws leaves the whole page.
    for (const entry of $('#activity').querySelectorAll('li')) if (entry.dataset.book === String(id)) entry.remove()
    note(id, 'A book', 'is no longer visible to you')
  }
}

/** The column that lists what has reached this window. */
export function startActivity() {
  client.onChange((changes) => changes.filter((change) => change.model === 'Book').forEach(noteChange))
  Book.subscribe({ callbacks: { 'after:create': (book) => note(book.id(), book.title(), 'was added') } })
  Review.subscribe({
    callbacks: {
      'after:create': (review) => note(review.book_id(), review.book()?.title() ?? 'A book', 'has a new review'),
    },
  })
  account.addEventListener('change', () => $('#activity').replaceChildren())
}
