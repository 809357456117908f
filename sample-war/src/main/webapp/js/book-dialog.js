import { account } from './account.js'
import { api } from './api.js'
import { $, element, onSubmit, showError, stars } from './dom.js'
import * as format from './format.js'
import { Book } from './shop.js'
import { watchViewers } from './viewers.js'

const dialog = $('#book-dialog')
const form = $('#book-form')
const inputs = [...form.querySelectorAll('input')]
/** @type {number | undefined} The open book's id, or undefined for a new book. */
let openId
let stopWatching = () => {}

/**
 * Shows one book. LiveDOM keeps the fields current, and leaves alone the one that is being typed in.
 * @param {number} id
 */
export function openBook(id) {
  show(id)
  const query = Book.query({ where: { id_eq: id }, include: ['reviews'], count: false })
  const stopViewers = watchViewers(id, $('#viewers'))
  stopWatching = () => {
    query.close()
    stopViewers()
  }
  for (const input of inputs) input.dataset.liveRecordUpdateFrom = `Book-${id}-${input.name}`
  draw(Book.all[id])
  query.onChange(() => {
    if (query.records.length > 0) draw(query.records[0])
    else if (!query.loading) dialog.close()
  })
}

/** @param {number | undefined} id */
function show(id) {
  reset()
  openId = id
  const isNew = id === undefined
  $('#book-heading').textContent = 'A new book'
  $('#book-reviews').hidden = $('#delete').hidden = isNew
  $('fieldset', form).disabled = $('#save').hidden = $('#reference-field').hidden = false
  if (isNew) $('[name=is_enabled]', form).checked = true
  dialog.showModal()
}

function reset() {
  stopWatching()
  stopWatching = () => {}
  for (const input of inputs) {
    delete input.dataset.liveRecordUpdateFrom
    input.removeAttribute('value')
    input.removeAttribute('checked')
  }
  for (const each of dialog.querySelectorAll('form')) each.reset()
  for (const text of dialog.querySelectorAll('.error, #book-heading, #viewers, #reviews')) text.replaceChildren()
}

/** @param {BookRecord} book */
function draw(book) {
  $('#book-heading').textContent = format.short(book.title())
  $('fieldset', form).disabled =
    $('#save').hidden =
    $('#delete').hidden =
      !format.mayChange(account.user, book.attributes)
  $('#reference-field').hidden = book.attributes.reference_id === undefined
  $('#review-form').hidden = !account.user
  const reviews = book.reviews().map((review) => element('li', {}, stars(review.rating()), ' ', review.body() ?? ''))
  $('#reviews').replaceChildren(...reviews)
}

/** Only what differs from the record, so that a save does not undo someone else's change to another field. */
function edits() {
  /** @param {HTMLInputElement} input */
  const isBox = (input) => input.type === 'checkbox'
  /** @param {HTMLInputElement} input */
  const edited = (input) => (isBox(input) ? input.checked !== input.defaultChecked : input.value !== input.defaultValue)
  /** @param {HTMLInputElement} input */
  const value = (input) => (isBox(input) ? input.checked : input.value || null)
  const sent = inputs.filter((input) => edited(input) || (isBox(input) && openId === undefined))
  return Object.fromEntries(sent.map((input) => [input.name, value(input)]))
}

export function startBookDialog() {
  $('#add').onclick = () => show(undefined)
  $('#delete').onclick = () => api('DELETE', `books/${openId}`).then(() => dialog.close(), showError)
  dialog.onclose = () => dialog.open || reset()
  onSubmit(form, async () => {
    await (openId === undefined ? api('POST', 'books', edits()) : api('PATCH', `books/${openId}`, edits()))
    dialog.close()
  })
  onSubmit($('#review-form'), async ({ body, rating }) => {
    await api('POST', 'reviews', { book_id: openId, body: body.value, rating: Number(rating.value) })
    body.value = ''
  })
}
