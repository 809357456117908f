import assert from 'node:assert/strict'
import { it } from 'node:test'
import { openClientPage, storedBooks } from './support/client-page.js'
import { eventually } from './support/eventually.js'
import { openWindow } from './support/window.js'

const writeTwice = (page, word) =>
  page.evaluate((word) => {
    note('save', query.records[0].save({ stock: 7 }))
    note('insert', Book.insert({ title: `${word} new`, stock: 8 }))
  }, word)

async function assertWrittenOnce(shop, word) {
  assert.deepEqual((await storedBooks(shop, word)).map(({ stock }) => stock).sort(), [7, 8])
}

export function restartTests(shop, database) {
  if (database !== 'h2') {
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

    it('keeps writes that are made while the database is away', async (test) => {
      const word = shop.uniqueWord()
      await shop.add({ title: word })
      const { page, has, watch } = await openClientPage(test, shop, { as: 'owner' })
      await watch(word)

      await shop.postgres.stop()
      try {
        const refused = page.waitForResponse(/records/, { timeout: 0 })
        await writeTwice(page, word)
        assert.equal((await refused).status(), 503)
      } finally {
        await shop.postgres.start()
      }
      await has(() => outcomes, { save: 'saved', insert: 'saved' })
      await assertWrittenOnce(shop, word)
    })
  }

  it('keeps its data through kill -9, an open page resumes, and waiting writes are applied once', async (test) => {
    const search = shop.uniqueWord()
    const book = await shop.add({ title: search, stock: 10 })
    const window = await openWindow(test, shop, { search })
    await window.shows('#books .stock', '10 in stock')

    const word = shop.uniqueWord()
    await shop.add({ title: word })
    const writer = await openClientPage(test, shop, { as: 'owner' })
    await writer.watch(word)

    window.network.cut()
    const changed = await shop.change(book, { stock: 15 })
    await shop.node.kill()
    await writeTwice(writer.page, word)
    await shop.node.start()
    assert.deepEqual(await shop.call('owner', 'GET', `books/${book.id}`), changed)

    window.network.mend()
    await window.page.evaluate(() => dispatchEvent(new Event('online')))
    await window.shows('#books .stock', '15 in stock')
    const added = await shop.add({ title: `${search} later` })
    await window.showsBooks(added.title, search)

    // The server has forgotten the session, so the page is anonymous now, and the writes wait for their author.
    await writer.has(() => [client.connection.state.status, titles(), outcomes], ['connected', [''], {}])
    await writer.become('owner')
    await writer.has(() => outcomes, { save: 'saved', insert: 'saved' })
    await assertWrittenOnce(shop, word)
  })
}
