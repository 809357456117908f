import { account } from './account.js'
import { $, element, flash } from './dom.js'
import * as format from './format.js'
import { Book, client, Review } from './shop.js'

const KEPT = 7

const SENTENCES = {
  title: () => 'was renamed',
  author: () => 'has another author',
  stock: (from, to) => `stock from ${from} to ${to}`,
  price: (from, to) => `price from ${format.price(from) || 'none'} to ${format.price(to) || 'none'}`,
  is_enabled: (_from, to) => (to ? 'was listed' : 'was unlisted'),
}

function note(id, title, sentence) {
  const entry = element('li', {}, element('b', {}, format.short(title)), sentence)
  entry.dataset.book = id
  $('#activity').prepend(entry)
  $('#activity').children[KEPT]?.remove()
  flash(entry)
}

function noteChange({ id, before, after, cause }) {
  if (before && after) {
    const changed = Object.keys(SENTENCES).filter((name) => before[name] !== after[name])
    const sentences = changed.map((name) => SENTENCES[name](before[name], after[name]))
    if (changed.length > 0) note(id, after.title, sentences.join(', '))
  } else if (cause === 'destroyed') {
    note(id, before.title, 'was deleted')
  } else if (cause === 'hidden') {
    // What the policy withdraws leaves the whole page.
    for (const entry of [...$('#activity').children]) if (entry.dataset.book === String(id)) entry.remove()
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
