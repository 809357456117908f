import assert from 'node:assert/strict'
import { it } from 'node:test'
import { eventually } from './support/eventually.js'
import { openWindow } from './support/window.js'

export function restartTests(shop, database) {
  if (database === 'postgresql') {
    it('goes on after the database restarts', async (test) => {
      const search = shop.uniqueWord()
      const book = await shop.add({ title: search })
      const window = await openWindow(test, shop, { search })
      await window.showsBooks(search)

      await shop.postgres.restart()
      await eventually(() => shop.change(book, { stock: 1 }))
      await window.shows('#books .stock', '1 in stock')
      // A pool that kept one dead connection would fail some of these, each time.
      const stocks = Array.from({ length: 16 }, (_, stock) => stock)
      await eventually(() => Promise.all(stocks.map((stock) => shop.change(book, { stock }))))
    })
  }

  it('keeps its data through kill -9, and an open page resumes', async (test) => {
    const search = shop.uniqueWord()
    const book = await shop.add({ title: search, stock: 10 })
    const window = await openWindow(test, shop, { search })
    await window.shows('#books .stock', '10 in stock')

    window.network.cut()
    const changed = await shop.change(book, { stock: 15 })
    await shop.node.kill()
    await shop.node.start()
    assert.deepEqual(await shop.call('owner', 'GET', `books/${book.id}`), changed)

    window.network.mend()
    await window.page.evaluate(() => dispatchEvent(new Event('online')))
    await window.shows('#books .stock', '15 in stock')
    const added = await shop.add({ title: `${search} later` })
    await window.showsBooks(added.title, search)
  })
}
