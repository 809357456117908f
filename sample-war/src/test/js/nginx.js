import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'
import { it } from 'node:test'
import { openClientPage, storedBooks } from './support/client-page.js'
import { eventually } from './support/eventually.js'
import { nginxRecipe } from './support/nginx.js'

export function nginxTests(shop, database) {
  it("works with the manual's recipe, after a route change and with a large write", async (test) => {
    const word = shop.uniqueWord()
    const book = await shop.add({ title: word })
    const { page, has, watch } = await openClientPage(test, shop, { as: 'owner' })
    await page.evaluate(() => history.pushState(null, '', 'books/24'))
    await watch(word)
    await page.evaluate(() =>
      query.records[0].save({ title: query.records[0].title() + '.'.repeat(1_500_000) }).then(() => {}),
    )
    await has(() => [client.connection.state, errors], [{ status: 'connected', transport: 'websocket' }, []])
    await shop.call('owner', 'DELETE', `books/${book.id}`)
  })

  // A browser sends Sec-Fetch-Site to loopback and to https, where polling works, but not to other http addresses.
  for (const [host, status] of [
    ['127.0.0.1', 'connected'],
    ['shop.test', 'reconnecting'],
  ]) {
    it(`says why a bare proxy_pass gets no socket on ${host}`, async (test) => {
      const locations = `location / { proxy_pass http://127.0.0.1:${shop.node.port}; }`
      const { page, has, origin } = await openClientPage(test, shop, { locations, host })
      let sockets = 0
      page.on('websocket', () => sockets++)
      await page.evaluate(() => void Book.query({ limit: 1 }))
      await eventually(() => assert.ok(sockets > 2))

      const message = `The origin "${origin}" is not this application's. Add it to liverecord.allowed-origins, or make the proxy pass the Host header on.`
      await has(() => {
        const { status, reason, message } = client.connection.state
        return [status, reason, message, errors]
      }, [status, 'forbidden', message, [{ code: 'forbidden', message }]])
      await eventually(() => assert.equal(readFileSync(shop.node.logFile, 'utf8').split(origin).length, 2))
    })
  }

  it('reports a write that is too large for the proxy, and sends the rest', async (test) => {
    const word = shop.uniqueWord()
    const locations = nginxRecipe(shop.node.port).replace(/client_max_body_size .*;/, 'client_max_body_size 10k;')
    const book = await shop.add({ title: word })
    const { page, has, watch } = await openClientPage(test, shop, { as: 'owner', locations })
    await watch(word)
    await page.evaluate((word) => {
      const [book] = query.records
      note('large', book.save({ title: word + '.'.repeat(20_000) }))
      note('small', book.save({ stock: 4 }))
    }, word)
    await has(
      () => [outcomes, errors.map(({ code }) => code), client.pendingWrites.count],
      [{ small: 'saved' }, ['write_stalled'], 1],
    )

    await page.evaluate((word) => note('shorter', query.records[0].save({ title: `${word} short` })), word)
    await has(() => [outcomes.large, client.pendingWrites.count], ['saved', 0])
    const { title, stock } = await shop.call('owner', 'GET', `books/${book.id}`)
    assert.deepEqual([title, stock], [`${word} short`, 4])
  })

  it('never stores an offline insert as the next person who signs in', async (test) => {
    const word = shop.uniqueWord()
    const owners = await shop.add({ title: `${word} old`, reference_id: 'private' })
    const { page, has, watch, become } = await openClientPage(test, shop, { as: 'owner' })
    await watch(word)
    await page.evaluate((word) => {
      client.disconnect()
      note('insert', Book.insert({ title: `${word} unsent` }))
    }, word)

    await become('reader')
    await page.evaluate(() => client.connect())
    await has(
      () => [titles(), JSON.stringify(Book.all).includes('private'), client.pendingWrites.count],
      [['old'], false, 1],
    )
    await page.evaluate((word) => note('next', Book.insert({ title: `${word} by reader` })), word)
    assert.deepEqual(await page.evaluate(() => outcomes), { next: 'saved' })
    assert.equal((await storedBooks(shop, `${word} unsent`)).length, 0)

    await become('owner')
    await has(() => outcomes.insert, 'saved')
    assert.deepEqual(
      (await storedBooks(shop, `${word} unsent`)).map((book) => book.user_id),
      [owners.user_id],
    )
  })

  it('empties the store and the page when another tab signs out', async (test) => {
    const book = await shop.add({ title: shop.uniqueWord(), is_enabled: false, reference_id: 'private' })
    const { page, has, become } = await openClientPage(test, shop, { as: 'owner' })
    await page.evaluate((id) => {
      document.body.innerHTML = `<p data-live-record-update-from="Book-${id}-reference_id"></p>`
      window.book = new Book({ id }).create()
    }, book.id)
    await has(() => document.body.textContent, 'private')
    await page.evaluate(() => book.unsubscribe())

    await become(undefined)
    await has(() => [Object.keys(Book.all), book.attributes, document.body.textContent], [[], { id: book.id }, ''])
  })

  it('leaves a price that saves on each key to the person typing it', async (test) => {
    const word = shop.uniqueWord()
    const book = await shop.add({ title: word })
    const { page, has, watch } = await openClientPage(test, shop, { as: 'owner' })
    await watch(word)
    await page.evaluate((id) => {
      document.body.innerHTML = `<input data-live-record-update-from="Book-${id}-price">`
      document.body.oninput = ({ target }) => note('price', Book.all[id].save({ price: target.value }))
    }, book.id)
    for (const [key, stored] of [
      ['1', '1.00'],
      ['2', '12.00'],
    ]) {
      await page.locator('input').press(key)
      await has(() => query.records[0].price(), stored)
    }
    assert.equal(await page.inputValue('input'), '12')
    await page.locator('input').blur()
    assert.equal(await page.inputValue('input'), '12.00')
  })

  it('shows an insert once, where the database will put it, also by its temporary id', async (test) => {
    const word = shop.uniqueWord()
    await shop.add([{ title: `${word} Banana` }, { title: `${word} Cherry` }])
    const { page, has, watch } = await openClientPage(test, shop, { as: 'owner' })
    await watch(word)
    await page.evaluate((word) => {
      const { record } = Book.insert({ title: `${word} apple` })
      const Review = client.Model.create({ modelName: 'Review' })
      Review.insert({ book_id: record.id(), body: 'Crisp', rating: 5 })
      window.reviews = Review.query({ where: { book_id: record.id() } })
      window.shown = new Set()
      for (const each of [query, reviews]) {
        each.subscribe(() => shown.add(`${titles()} ${query.count}, ${reviews.records.length} ${reviews.count}`))
      }
    }, word)
    await has(() => [client.pendingWrites.count, reviews.loading], [0, false])
    await shop.add({ title: `${word} Damson` })
    const order =
      database !== 'h2'
        ? ['apple,Banana,Cherry', 'apple,Banana,Cherry,Damson']
        : ['Banana,Cherry,apple', 'Banana,Cherry,Damson,apple']
    await has(() => [[...shown], errors], [[`${order[0]} 3, 1 1`, `${order[1]} 4, 1 1`], []])
  })

  it('shows an insert once although the first load has it and its reply is late', async (test) => {
    const word = shop.uniqueWord()
    const { page, has } = await openClientPage(test, shop, { as: 'owner' })
    const stored = new Promise((resolve) =>
      page.route('**/records/**', async (route) => {
        const response = await route.fetch()
        if (response.ok()) resolve()
        else await route.fulfill({ response })
      }),
    )
    await page.routeWebSocket(/cable/, async (socket) => {
      await stored
      socket.connectToServer()
    })
    // Sockets are routed only in a page that loads afterwards.
    await page.reload()
    await page.evaluate((word) => {
      const Book = LiveRecord.Model.create({ modelName: 'Book' })
      window.query = Book.query({ where: { title_cont: word } })
      window.shown = new Set()
      Book.insert({ title: word })
      query.subscribe(() => shown.add(`${query.records.length} ${query.count} ${Object.keys(Book.all).length}`))
    }, word)
    await has(() => [query.loading, [...shown]], [false, ['1 1 1']])
  })
}
