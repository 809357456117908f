import assert from 'node:assert/strict'
import { it } from 'node:test'
import { openClientPage, storedBooks } from './support/client-page.js'
import { eventually } from './support/eventually.js'
import { openWindow, part } from './support/window.js'

/** The page's own files still load, as they would from a service worker. */
const THE_LIBRARY = /live-record\//
const THE_CONNECTION = /live-record\/(cable|poll)/

/** Runs in the page. */
function readDevice(prefix) {
  return new Promise((resolve) => {
    indexedDB.open('stockroom').onsuccess = ({ target: { result: database } }) => {
      const entries = database.transaction('entries').objectStore('entries')
      entries.getAll(IDBKeyRange.bound(prefix, `${prefix}\uffff`)).onsuccess = ({ target }) => {
        database.close()
        resolve(target.result.join())
      }
    }
  })
}

export function storageTests(shop) {
  const stores = (page, prefix, pattern) =>
    eventually(async () => assert.match(await page.evaluate(readDevice, prefix), pattern))
  const shows = (page, selector, ...texts) =>
    eventually(async () => assert.deepEqual(await page.locator(selector).allTextContents(), texts))
  const isStale = (page, stale) => page.waitForSelector(`#books[data-stale=${stale}]`, { state: 'attached' })

  async function become(page, name) {
    await page.selectOption('#account', name)
    await eventually(async () => assert.equal(await page.inputValue('#account'), name))
  }

  async function openAs(test, name, search, options) {
    const window = await openWindow(test, shop, { path: 'stockroom.html', ...options })
    await become(window.page, name)
    await window.page.fill('#search', search)
    return window
  }

  async function reload(page, search) {
    await page.reload()
    await page.fill('#search', search)
  }

  async function addBook(page, title, review = '') {
    await page.fill('#new-book [name=title]', title)
    await page.fill('#new-book [name=review]', review)
    await page.click('#new-book [type=submit]')
  }

  it('shows records and waiting writes after an offline reload, and then gets only what changed', async (test) => {
    const word = shop.uniqueWord()
    const [kept, sold, gone] = await shop.add(['kept', 'sold', 'gone'].map((name) => ({ title: `${word} ${name}` })))
    const { page, network, frames, showsBooks } = await openAs(test, 'owner', word)
    await showsBooks(gone.title, sold.title, kept.title)
    await stores(page, 'catalog', new RegExp(word))

    network.block(THE_LIBRARY)
    await page.waitForSelector('#connection:not([data-status=connected])')
    await addBook(page, `${word} new`, 'Written offline')
    await page.click('.book[data-pending=true] .more')
    await stores(page, 'writes/', /PATCH/)
    await reload(page, word)
    await showsBooks(`${word} new`, gone.title, sold.title, kept.title)
    await isStale(page, true)
    await shows(page, '#books .quote', 'Written offline', '', '', '')
    await shows(page, '#waiting', '2 unsent')

    await shop.change(sold, { stock: 9 })
    await shop.call('owner', 'DELETE', `books/${gone.id}`)
    frames.length = 0
    network.mend()
    await isStale(page, false)
    await shows(page, '#books .stock', '2 in stock', '9 in stock', 'Sold out')
    await shows(page, '#count', '3 books')
    await stores(page, 'writes/', /^$/)
    assert.deepEqual(
      (await storedBooks(shop, `${word} new`)).map(({ stock }) => stock),
      [2],
    )
    assert.doesNotMatch(frames.join(), new RegExp(kept.title))
  })

  for (const end of ['reloaded', 'killed']) {
    it(`applies a transaction once when its tab is ${end} before the answer`, async (test) => {
      const word = shop.uniqueWord()
      const { page, network } = await openAs(test, 'owner', word)
      const heir = end === 'killed' ? await page.context().newPage() : page
      if (heir !== page) {
        await heir.goto(page.url())
        await heir.fill('#search', word)
        await heir.waitForSelector('#connection[data-status=connected]')
      }
      // Neither the socket nor an answer tells the tab that the server has it.
      network.block(THE_CONNECTION)
      const held = new Promise((resolve) => page.route('**/transaction', resolve, { times: 1 }))
      await addBook(page, word, 'Only once')
      assert.equal((await (await held).fetch()).status(), 200)
      await stores(heir, 'writes/', /Only once/)

      await (heir === page ? reload(page, word) : page.close())
      network.mend()
      await stores(heir, 'writes/', /^$/)
      await shows(heir, '.book[data-pending=false] .quote', 'Only once')
      await shows(heir, '#count', '1 book')
      assert.equal((await storedBooks(shop, word)).length, 1)
    })
  }

  it('rolls a whole transaction back, and says why although its page is gone', async (test) => {
    const word = shop.uniqueWord()
    const { page, network, showsBooks } = await openAs(test, 'owner', word)
    await stores(page, 'catalog', new RegExp(word))
    network.block(THE_LIBRARY)
    await addBook(page, word, '.'.repeat(100_001))
    await stores(page, 'writes/', /POST/)
    await reload(page, word)
    await showsBooks(word)

    network.mend()
    await eventually(async () => assert.match(await page.textContent('#refusal'), /^Refused \(invalid\)/))
    await showsBooks()
    assert.deepEqual(await storedBooks(shop, word), [])
  })

  it("keeps one viewer's records and writes from the next, and erases the records at signing out", async (test) => {
    const word = shop.uniqueWord()
    const book = await shop.add({ title: word, stock: 1, reference_id: `${word}-secret` })
    const { page } = await openAs(test, 'owner', word)
    const secret = new RegExp(`${word}-secret`)
    await stores(page, 'query/', secret)
    await page.check('#offline')
    await page.click(part(book, 'more'))
    await stores(page, 'writes/', /PATCH/)

    const session = new URL('api/session', page.url()).href
    await page.request.delete(session)
    await page.request.post(session, { data: { name: 'reader', password: 'reader' } })
    await reload(page, word)
    await eventually(async () => assert.equal(await page.inputValue('#account'), 'reader'))
    await stores(page, 'query/', new RegExp(`^(?!.*${word}-secret).*${word}`))
    await shows(page, '#books .stock', '1 in stock')

    await become(page, 'owner')
    await eventually(async () => assert.equal((await shop.call(null, 'GET', `books/${book.id}`)).stock, 2))
    await stores(page, 'query/', secret)
    await page.request.delete(session)
    await stores(page, 'query/', /^$/)
  })

  it('works from memory where IndexedDB is refused', async (test) => {
    const word = shop.uniqueWord()
    const logged = []
    function prepare(page) {
      page.on('console', (message) => logged.push(message.text()))
      return page.addInitScript(() => {
        indexedDB.open = () => {
          throw new DOMException('Not in a private window', 'SecurityError')
        }
      })
    }
    const { page } = await openAs(test, 'owner', word, { prepare })
    await addBook(page, word)
    await shows(page, '.book[data-pending=false] .title', word)
    assert.equal(logged.filter((text) => /in memory only: Not in a private window/.test(text)).length, 1)
  })

  it("shows the change of the application's own request until its commit, with nothing in between", async (test) => {
    const word = shop.uniqueWord()
    await shop.add({ title: word, stock: 1 })
    const { page, has, watch } = await openClientPage(test, shop, { as: 'owner' })
    await watch(word)
    const seen = await page.evaluate(async (word) => {
      const seen = []
      query.onChange(() => seen.push(query.records.map((book) => `${book.stock()} ${book.hasPendingWrites()}`).join()))
      const changed = new Promise((resolve) => query.onChange(() => seen.length === 2 && resolve()))
      await client.optimistic(
        () => Book.insert({ title: `${word} new`, stock: 5 }),
        async (headers) => {
          headers['Content-Type'] = 'application/json'
          const body = JSON.stringify({ title: `${word} new`, stock: 6 })
          const response = await fetch('api/books', { method: 'POST', headers, body })
          // The answer is held back, so only the header can have ended the change.
          await changed
          return response
        },
      )
      return seen
    }, word)
    assert.deepEqual(seen, ['1 false,5 true', '1 false,6 false'])

    // Without the header, the change goes when the client has caught up.
    await page.evaluate(() => {
      const [book] = query.records
      const request = { method: 'PATCH', headers: { 'Content-Type': 'application/json' }, body: '{"stock":3}' }
      window.stocks = new Set()
      query.onChange(() => stocks.add(book.stock()))
      return client
        .optimistic(
          () => book.save({ stock: 2 }),
          () => fetch(`api/books/${book.id()}`, request),
        )
        .then(() => {})
    })
    await has(() => [[...stocks], errors], [[2, 3], []])
  })
}
