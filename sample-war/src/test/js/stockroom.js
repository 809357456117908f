import assert from 'node:assert/strict'
import { it } from 'node:test'
import { eventually } from './support/eventually.js'
import { openWindow, part } from './support/window.js'

export function stockroomTests(shop) {
  async function openAs(test, name, search) {
    const window = await openWindow(test, shop, { path: 'stockroom.html', search })
    await window.page.selectOption('#account', name)
    await eventually(async () => assert.equal(await window.page.inputValue('#account'), name))
    return window
  }

  it('shows a write at once, and rolls it back when it is refused', async (test) => {
    const search = shop.uniqueWord()
    const book = await shop.add({ title: search, stock: 3 })
    const owner = await openAs(test, 'owner', search)
    const reader = await openAs(test, 'reader', search)
    for (const window of [owner, reader]) await window.showsBooks(search)
    await reader.shows('#books .creator', 'Added by owner. ')

    const held = new Promise((resolve) => reader.page.route('**/records/**', resolve, { times: 1 }))
    await reader.page.click(part(book, 'more'))
    await reader.shows('#books .stock', '4 in stock')
    await reader.shows('#copies', '4')
    await (await held).continue()
    await reader.shows('#books .stock', '3 in stock')
    await eventually(async () => assert.match(await reader.page.textContent('#refusal'), /forbidden/))

    await owner.page.click(part(book, 'less'))
    await reader.shows('#books .stock', '2 in stock')
    await owner.page.click('#new-book [type=submit]')
    await owner.shows('#refusal', 'Refused (invalid): title must not be blank')
    await owner.page.click(part(book, 'remove'))
    await reader.showsBooks()
    assert.equal(await shop.status('admin', 'GET', `books/${book.id}`), 404)
  })

  it('keeps writes through an offline spell, a review of a pending book among them', async (test) => {
    const search = shop.uniqueWord()
    const owners = await shop.add({ title: `${search} old`, stock: 3 })
    const owner = await openAs(test, 'owner', search)
    const reader = await openAs(test, 'reader', search)
    for (const window of [owner, reader]) await window.showsBooks(owners.title)

    await reader.page.check('#offline')
    await reader.page.fill('#new-book [name=title]', `${search} new`)
    await reader.page.fill('#new-book [name=review]', 'Written offline')
    await reader.page.click('#new-book [type=submit]')
    await reader.page.click('.book[data-pending=true] .more')
    await owner.page.click(part(owners, 'more'))
    await eventually(async () => assert.equal((await shop.call(null, 'GET', `books/${owners.id}`)).stock, 4))
    await reader.shows('#books .stock', '2 in stock', '3 in stock')
    await reader.shows('#books .quote', 'Written offline', '')
    await reader.shows('#waiting', '2 unsent')
    await owner.showsBooks(owners.title)

    await reader.page.uncheck('#offline')
    for (const window of [owner, reader]) {
      await window.shows('#books .creator', 'Added by reader. ', 'Added by owner. ')
      await window.shows('#books .stock', '2 in stock', '4 in stock')
      await window.shows('#books .quote', 'Written offline', '')
      await window.shows('#count', '2 books')
      await window.shows('#copies', '6')
    }
  })

  it("lets a book's creator and admin write it, but never its user_id", async () => {
    const book = await shop.add({ title: 'Written' })
    const patch = (account, body) => shop.status(account, 'PATCH', `../live-record/records/Book/${book.id}`, body)
    assert.equal(await patch('reader', { stock: 1 }), 403)
    assert.equal(await patch('owner', { user_id: book.user_id + 1 }), 403)
    assert.equal(await patch('admin', { user_id: book.user_id + 1 }), 403)
    assert.deepEqual(await shop.call('owner', 'GET', `books/${book.id}`), book)
    assert.equal(await patch('owner', { stock: 2 }), 200)
    assert.equal(await patch('admin', { stock: 3 }), 200)
    assert.equal((await shop.call('owner', 'GET', `books/${book.id}`)).stock, 3)
  })
}
