import { account } from './account.js'
import { api } from './api.js'
import { openBook } from './book-dialog.js'
import { $, flash, showError, stars } from './dom.js'
import * as format from './format.js'
import { Book } from './shop.js'

const PAGE_SIZE = 6

/** The list of books: one live query, drawn whenever it changes. */
export function startShelf() {
  const books = Book.query({ sort: $('#sort').value, limit: PAGE_SIZE, include: ['reviews'] })
  const cards = new WeakMap()
  let page = 0

  /** @param {number} wanted */
  function turnTo(wanted) {
    page = wanted
    const text = $('#search').value.trim()
    const where = text ? { title_or_author_i_cont: text } : {}
    books.update({ where, sort: $('#sort').value, offset: page * PAGE_SIZE }).catch(showError)
  }

  function draw() {
    const pages = Math.max(1, Math.ceil(books.count / PAGE_SIZE))
    if (page >= pages && !books.loading) return turnTo(pages - 1)
    const list = $('#books')
    books.records.forEach((book, index) => {
      if (!cards.has(book)) cards.set(book, createCard(book))
      const card = cards.get(book)
      drawCard(card, book)
      // Moving an element that is in place already would take the focus from it.
      if (list.children[index] !== card) list.insertBefore(card, list.children[index] ?? null)
    })
    while (list.children.length > books.records.length) list.lastChild?.remove()
    $('#empty').hidden = books.count > 0 || books.loading
    $('#count').textContent = format.count(books.count)
    $('#page').textContent = `Page ${page + 1} of ${pages}`
    $('#previous').disabled = page === 0
    $('#next').disabled = page + 1 >= pages
  }

  books.ready.catch(showError)
  books.onChange(draw)
  account.addEventListener('change', draw)
  Book.addCallback('after:update', function () {
    if (cards.has(this)) flash(cards.get(this))
  })
  $('#search').oninput = $('#sort').onchange = () => turnTo(0)
  $('#previous').onclick = () => turnTo(page - 1)
  $('#next').onclick = () => turnTo(page + 1)
}

/** @param {BookRecord} book */
function createCard(book) {
  const card = $('li', document.importNode($('#book-card').content, true))
  /** @param {number} by */
  const restock = (by) => api('PATCH', `books/${book.id()}`, { stock: book.stock() + by }).catch(showError)
  card.dataset.id = String(book.id())
  card.style.setProperty('--hue', String(format.hue(book.id())))
  $('.title', card).onclick = $('.cover', card).onclick = () => openBook(book.id())
  $('.less', card).onclick = () => restock(-1)
  $('.more', card).onclick = () => restock(1)
  return card
}

/**
 * @param {HTMLElement} card
 * @param {BookRecord} book
 */
function drawCard(card, book) {
  const { title, author, price, stock, is_enabled, reference_id } = book.attributes
  const review = [...book.reviews()].sort((a, b) => a.id() - b.id()).at(-1)
  // An attribute that the policy hides is absent; an empty one is null.
  const referenceVisible = reference_id !== undefined
  const texts = {
    cover: format.initial(title),
    title: format.short(title),
    author: format.short(author),
    quote: review ? format.short(review.body()) : 'No reviews yet',
    reference: referenceVisible ? (reference_id ?? 'No reference') : 'Reference hidden',
    price: format.price(price),
    stock: format.stock(stock),
  }
  for (const [name, text] of Object.entries(texts)) $(`.${name}`, card).textContent = text
  $('.rating', card).replaceChildren(stars(review?.rating()))
  card.dataset.listed = String(is_enabled)
  $('.unlisted', card).hidden = is_enabled
  $('.reference', card).dataset.visible = String(referenceVisible)
  $('.less', card).hidden = $('.more', card).hidden = !format.mayChange(account.user, book.attributes)
  $('.less', card).disabled = stock <= 0
}
