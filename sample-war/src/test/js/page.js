import assert from 'node:assert/strict'
import { it } from 'node:test'
import { eventually } from './support/eventually.js'
import { openWindow, part } from './support/window.js'

export function pageTests(shop) {
  it('keeps two windows in sync through create, update, review and delete', async (test) => {
    const search = shop.uniqueWord()
    const owner = await openWindow(test, shop, { as: 'owner', search })
    const visitor = await openWindow(test, shop, { search })
    const title = `<b>${search}</b>`

    await owner.page.click('#add')
    await owner.page.click('#save')
    await owner.shows('#book-form .error', 'title must not be blank.')
    await owner.page.fill('#book-form [name=title]', title)
    await owner.page.fill('#book-form [name=price]', '9.5')
    await owner.page.click('#save')
    await visitor.showsBooks(title)
    await visitor.shows('#books .price', '$9.50')
    await visitor.shows('#activity li', `${title}was added`)

    await owner.showsBooks(title)
    await owner.page.click('#books .more')
    await visitor.shows('#books .stock', '1 in stock')

    await visitor.page.click('#books .title')
    await owner.page.click('#books .title')
    await owner.page.fill('#review-form [name=body]', 'Gripping')
    await owner.page.click('#review-form [type=submit]')
    await visitor.shows('#reviews li', ' Gripping')
    assert.equal(await visitor.page.getAttribute('#reviews .stars', 'aria-label'), 'Rated 5 of 5')
    await owner.page.fill('#book-form [name=author]', 'A. Writer')
    await owner.page.click('#save')
    await visitor.shows('#books .author', 'A. Writer')
    assert.equal(await visitor.page.inputValue('#book-form [name=author]'), 'A. Writer')

    await owner.page.click('#books .title')
    await owner.page.click('#delete')
    await visitor.showsBooks()
    await owner.showsBooks()
    await visitor.page.waitForSelector('#book-dialog', { state: 'hidden' })
  })

  for (const [spell, leave, status, comeBack] of [
    ['a cut connection', (it) => it.network.cut(), 'Reconnecting', (it) => it.network.mend()],
    ['the offline switch', (it) => it.page.check('#offline'), 'Offline', (it) => it.page.uncheck('#offline')],
  ]) {
    it(`catches up after ${spell}, with its clock ten minutes fast`, async (test) => {
      const search = shop.uniqueWord()
      const titled = (name) => ({ title: `${search} ${name}`, stock: 10 })
      const [deleted, hidden, changed, untouched] = await shop.add(['a', 'b', 'c', 'd'].map(titled))
      const prepare = (page) => page.clock.setSystemTime(Date.now() + 600_000)
      const away = await openWindow(test, shop, { search, prepare })
      const present = await openWindow(test, shop, { search })
      const before = [untouched, changed, hidden, deleted].map((book) => book.title)
      await away.showsBooks(...before)

      await leave(away)
      await away.shows('#connection', status)
      await shop.call('owner', 'DELETE', `books/${deleted.id}`)
      await shop.change(hidden, { is_enabled: false })
      await shop.change(changed, { stock: 15 })
      const added = await shop.add(titled('e'))
      await present.showsBooks(added.title, untouched.title, changed.title)
      await away.showsBooks(...before)

      away.frames.length = away.polled.length = 0
      await comeBack(away)
      await away.showsBooks(added.title, untouched.title, changed.title)
      await away.shows(part(changed, 'stock'), '15 in stock')
      await away.shows('#connection', 'Live')
      // A network that comes back just after a socket has failed is first reached by polling.
      const received = () => [...away.frames, ...away.polled].join()
      await eventually(async () => assert.ok(received().includes(added.title)))
      assert.ok(!received().includes(untouched.title), 'a resume sends only what changed')
    })
  }

  it('sends a viewer nothing hidden, and follows sign-in and sign-out', async (test) => {
    const search = shop.uniqueWord()
    const [listed, unlisted] = await shop.add([
      { title: `${search} listed`, reference_id: 'secret-1' },
      { title: `${search} secret`, reference_id: 'secret-2', is_enabled: false },
    ])
    const window = await openWindow(test, shop, { search })
    await window.showsBooks(listed.title)
    await shop.change(unlisted, { stock: 1 })
    await shop.change(listed, { stock: 1, reference_id: 'secret-3' })
    await window.shows(part(listed, 'stock'), '1 in stock')
    await window.shows('#books .reference', 'Reference hidden')
    assert.match(window.frames.join(), /listed/)
    assert.doesNotMatch(window.frames.join(), /secret/)

    await window.signIn('owner')
    await window.shows('#books .reference', 'secret-2', 'secret-3')
    await window.page.click('#sign-out')
    await window.shows('#books .reference', 'Reference hidden')
    const store = await window.page.evaluate(() => JSON.stringify(globalThis.LiveRecord.Model.all.Book.all))
    assert.match(store, /listed/)
    assert.doesNotMatch(store + (await window.page.content()), /secret/)
    await window.signIn('reader')
    await window.shows('#books .reference', 'Reference hidden', 'Reference hidden')
  })

  it('withdraws an unlisted book with its reviews, and brings both back', async (test) => {
    const search = shop.uniqueWord()
    const book = await shop.add({ title: search })
    const visitor = await openWindow(test, shop, { search })
    await visitor.showsBooks(search)
    const review = await shop.call('reader', 'POST', 'reviews', { book_id: book.id, body: 'Fine' })
    await visitor.shows('#books .quote', 'Fine')
    const holdsReview = () => visitor.page.evaluate((id) => id in globalThis.LiveRecord.Model.all.Review.all, review.id)
    assert.ok(await holdsReview())

    await shop.change(book, { is_enabled: false })
    await visitor.showsBooks()
    await eventually(async () => assert.ok(!(await holdsReview())))
    await shop.change(book, { is_enabled: true })
    await visitor.shows('#books .quote', 'Fine')
  })

  it('searches, sorts, pages and counts, all live', async (test) => {
    const word = shop.uniqueWord()
    const priced = (price) => ({ title: `No. ${price}`, author: `${word}%`, price })
    const books = await shop.add([...[5, 3, 8, 1, 7, 2, 6, 4].map(priced), { title: 'Other', author: `${word}!` }])
    const titles = (...prices) => prices.map((price) => `No. ${price}`)
    const window = await openWindow(test, shop, { search: `${word.toUpperCase()}%` })
    await window.showsBooks(...titles(4, 6, 2, 7, 1, 8))
    await window.shows('#count', '8 books')

    await window.page.selectOption('#sort', 'price asc')
    await window.showsBooks(...titles(1, 2, 3, 4, 5, 6))
    await shop.change(books[3], { price: 99 })
    await window.showsBooks(...titles(2, 3, 4, 5, 6, 7))

    await window.page.click('#next')
    await window.showsBooks(...titles(8, 1))
    await window.shows('#page', 'Page 2 of 2')
    await shop.call(
      'owner',
      'PATCH',
      'books',
      books.slice(0, 2).map(({ id }) => ({ id, is_enabled: false })),
    )
    await window.shows('#count', '6 books')
    await window.shows('#page', 'Page 1 of 1')
    await window.showsBooks(...titles(2, 4, 6, 7, 8, 1))
  })

  it('shows who else is viewing a book', async (test) => {
    const search = shop.uniqueWord()
    await shop.add({ title: search })
    const reader = await openWindow(test, shop, { as: 'reader', search })
    const visitor = await openWindow(test, shop, { search })
    for (const window of [reader, visitor]) await window.showsBooks(search)
    await reader.page.click('#books .title')
    await reader.shows('#viewers', 'Nobody else is viewing this book.')
    await visitor.page.click('#books .title')
    await reader.shows('#viewers', 'Also viewing: a visitor')
    await visitor.shows('#viewers', 'Also viewing: reader')
    visitor.network.cut()
    await reader.shows('#viewers', 'Nobody else is viewing this book.')
  })

  it('polls behind a proxy that refuses upgrades', async (test) => {
    const search = shop.uniqueWord()
    const book = await shop.add({ title: search, reference_id: 'polled' })
    const window = await openWindow(test, shop, { search, refuseUpgrades: true })
    await window.shows('#connection', 'Live, by polling')
    await window.shows('#books .reference', 'Reference hidden')
    await shop.change(book, { stock: 4 })
    await window.shows('#books .stock', '4 in stock')
    await window.signIn('owner')
    await window.shows('#books .reference', 'polled')
    assert.deepEqual(window.frames, [])
  })
}
