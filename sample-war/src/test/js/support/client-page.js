import assert from 'node:assert/strict'
import { eventually } from './eventually.js'
import { nginxRecipe, startNginx } from './nginx.js'

/**
 * Opens an empty page behind nginx, with a client of its own. The page has the globals `client`, `Book`, `errors` and
 * `outcomes`, and `note(name, promise)`, which keeps how a write ends.
 */
export async function openClientPage(test, shop, { as, locations = nginxRecipe(shop.node.port), host } = {}) {
  const url = new URL(shop.node.url)
  url.port = await startNginx(test, locations)
  if (host) url.hostname = host
  const context = await shop.browser.newContext()
  const page = await context.newPage()
  const thrown = []
  page.on('pageerror', (error) => thrown.push(error.stack))
  test.after(async () => {
    await context.close()
    assert.deepEqual(thrown, [])
  })

  /** Changes the browser's session behind the page's back, as another tab does. Without a name it signs out. */
  async function become(name) {
    const session = `${url}api/session`
    await context.request.delete(session)
    if (name) assert.ok((await context.request.post(session, { data: { name, password: name } })).ok())
  }

  if (as) await become(as)
  await page.goto(`${url}blank.html`)
  await page.evaluate(() => {
    const errors = []
    const outcomes = {}
    const client = LiveRecord.createClient({ onError: ({ code, message }) => errors.push({ code, message }) })
    const note = (name, write) =>
      write
        .then(
          () => 'saved',
          (error) => error.code,
        )
        .then((end) => (outcomes[name] = end))
    const Book = client.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
    Object.assign(window, { client, Book, errors, outcomes, note })
  })

  return {
    page,
    origin: url.origin,
    become,
    /** Waits until `read`, which runs in the page, gives `expected`. */
    has: (read, expected, argument) =>
      eventually(async () => assert.deepEqual(await page.evaluate(read, argument), expected)),
    /** Opens the page's `query`, of the books with this word in their title. */
    watch: (word) =>
      page.evaluate((word) => {
        window.query = Book.query({ where: { title_cont: word }, sort: 'title' })
        window.titles = () => query.records.map((book) => book.title().replace(word, '').trim())
        return query.ready
      }, word),
  }
}

/** The stored books with this word in their title, as `admin` reads them. */
export async function storedBooks(shop, word) {
  return (await shop.call('admin', 'GET', 'books')).filter(({ title }) => title.includes(word))
}
