import assert from 'node:assert/strict'
import { it } from 'node:test'
import { basic } from './support/shop.js'

export function restTests(shop) {
  const read = (account, book) => shop.call(account, 'GET', `books/${book.id}`)
  const titlesWith = async (word) =>
    (await shop.call('admin', 'GET', 'books')).map((book) => book.title).filter((title) => title.includes(word))

  it('answers a create with the record as a later read gives it', async () => {
    const given = { title: 'Ünï 📚 <b>', author: null, is_enabled: true, stock: 3, reference_id: 'R-1' }
    const { status, body } = await shop.request('owner', 'POST', 'books', { ...given, price: 12.5 })
    const { id, user_id, created_at, updated_at, ...rest } = body
    assert.equal(status, 201)
    assert.deepEqual(rest, { ...given, price: '12.50' })
    assert.equal(user_id, (await shop.call('owner', 'GET', 'session')).id)
    assert.ok(Math.abs(Date.parse(created_at) - Date.now()) < 600_000, created_at)
    assert.equal(updated_at, created_at)
    assert.deepEqual(await read('owner', { id }), body)
  })

  it('keeps the longest title and the largest price', async () => {
    const given = { title: 'é'.repeat(2_000_000), price: '99999999999999999.99' }
    const book = await shop.add(given)
    const { title, price } = await read(null, book)
    assert.ok(title === given.title)
    assert.equal(price, given.price)
    assert.equal(await shop.status('owner', 'PATCH', `books/${book.id}`, { title: `${title}x` }), 422)
    await shop.call('owner', 'DELETE', `books/${book.id}`)
  })

  it('shows disabled books and their reviews only to those signed in', async () => {
    const [listed, unlisted] = await shop.add([{ title: 'Listed' }, { title: 'Unlisted', is_enabled: false }])
    const review = await shop.call('reader', 'POST', 'reviews', { book_id: unlisted.id, body: 'Good', rating: 4 })
    assert.deepEqual(review, { id: review.id, book_id: unlisted.id, body: 'Good', rating: 4 })
    const ids = async (account, path) => (await shop.call(account, 'GET', path)).map((record) => record.id)

    assert.deepEqual(
      (await ids(null, 'books')).filter((id) => id >= listed.id),
      [listed.id],
    )
    assert.deepEqual(
      (await ids('reader', 'books')).filter((id) => id >= listed.id),
      [listed.id, unlisted.id],
    )
    assert.equal(await shop.status(null, 'GET', `books/${unlisted.id}`), 404)
    assert.equal(await shop.status(null, 'GET', `reviews/${review.id}`), 404)
    assert.ok(!(await ids(null, 'reviews')).includes(review.id))
    await shop.change(unlisted, { is_enabled: true })
    assert.ok((await ids(null, 'reviews')).includes(review.id))
  })

  it('shows the reference only to the creator and admin', async () => {
    const book = await shop.add({ title: 'Referenced', reference_id: 'R-2' })
    const seen = await Promise.all([null, 'reader', 'owner', 'admin'].map((account) => read(account, book)))
    assert.deepEqual(
      seen.map((record) => record.reference_id),
      [undefined, undefined, 'R-2', 'R-2'],
    )
  })

  it('lets only the creator and admin change a book', async () => {
    const book = await shop.add({ title: 'Guarded', stock: 1 })
    const path = `books/${book.id}`
    assert.equal(await shop.status(null, 'POST', 'books', { title: 'No' }), 401)
    assert.equal(await shop.status(null, 'PATCH', path, { stock: 2 }), 401)
    assert.equal(await shop.status('reader', 'PATCH', path, { stock: 2 }), 403)
    assert.equal(await shop.status('reader', 'DELETE', path), 403)
    assert.deepEqual(await read('owner', book), book)
    const changed = await shop.call('admin', 'PATCH', path, { stock: 2 })
    assert.deepEqual(changed, { ...book, stock: 2, updated_at: changed.updated_at })
    assert.notEqual(changed.updated_at, book.updated_at)
  })

  it('refuses a wrong password, also where anonymous callers are welcome', async () => {
    for (const Authorization of [basic('owner', 'wrong'), basic('stranger'), 'Basic !', 'Digest x']) {
      // Open Liberty fails on a header that is not Base64 before it calls the application.
      const refusal = process.env.SERVER === 'liberty' && Authorization === 'Basic !' ? 500 : 401
      assert.equal(await shop.status(null, 'GET', 'books', undefined, { Authorization }), refusal, Authorization)
    }
    assert.equal(await shop.status(null, 'POST', 'session', { name: 'owner', password: 'wrong' }), 403)
  })

  it('names what is wrong with a body', async () => {
    for (const [body, status, message] of [
      ['{', 400, /not JSON/],
      ['', 400, /not JSON/],
      [[1], 400, /array of objects/],
      [{}, 422, /title/],
      [{ title: ' ' }, 422, /title/],
      [{ title: 'a\0' }, 400, /title/],
      [{ title: 'a', stock: 1.5 }, 400, /stock/],
      [{ title: 'a', stock: 2 ** 31 }, 400, /stock/],
      [{ title: 'a', price: '1e999999999' }, 400, /price/],
      [{ title: 'a', price: '1e17' }, 422, /price/],
      [{ title: 'a', is_enabled: 'yes' }, 400, /is_enabled/],
      [{ title: 'a', reference_id: 'r'.repeat(256) }, 422, /reference_id/],
      [{ title: 'a', user_id: 2 }, 400, /user_id/],
    ]) {
      const answer = await shop.request('owner', 'POST', 'books', body)
      assert.equal(answer.status, status, JSON.stringify(body))
      assert.match(answer.body.error.message, message)
    }
    assert.equal(await shop.status('owner', 'POST', 'books', { title: 'a' }, { 'Content-Type': 'text/plain' }), 415)
    assert.equal(await shop.status('owner', 'POST', 'reviews', { body: 'Of no book' }), 422)
    assert.equal(await shop.status('owner', 'POST', 'reviews', { book_id: 999_999 }), 422)
    assert.equal(await shop.status('owner', 'PATCH', 'books/999999', {}), 404)
  })

  it('applies an array in order, as one transaction', async () => {
    const word = shop.uniqueWord()
    assert.equal(await shop.status('owner', 'POST', 'books', [{ title: word }, { title: '' }]), 422)
    assert.deepEqual(await titlesWith(word), [])

    const [first, second] = await shop.add([{ title: `${word} 1` }, { title: `${word} 2` }])
    const others = await shop.call('reader', 'POST', 'books', { title: 'Of reader' })
    const step = { id: first.id, stock: 9 }
    assert.equal(await shop.status('owner', 'PATCH', 'books', [step, { id: second.id, title: '' }]), 422)
    assert.equal(await shop.status('owner', 'PATCH', 'books', [step, { id: others.id, stock: 1 }]), 403)
    assert.equal(await shop.status('owner', 'PATCH', 'books', [step, { id: 999_999 }]), 404)
    assert.equal(await shop.status('owner', 'PATCH', 'books', [step, { stock: 1 }]), 400)
    assert.deepEqual(await read('owner', first), first)

    const steps = [{ id: second.id, stock: 5 }, step, { id: second.id, stock: 7 }]
    const answer = await shop.call('owner', 'PATCH', 'books', steps)
    assert.deepEqual(
      answer.map(({ id, stock }) => ({ id, stock })),
      [steps[2], step, steps[2]],
    )
  })

  it('lets overlapping arrays pass without a deadlock or a mixed result', async () => {
    const books = await shop.add([{ title: 'Left' }, { title: 'Right' }])
    const patch = (stock) => (stock % 2 ? books : books.toReversed()).map(({ id }) => ({ id, stock }))
    await Promise.all([1, 2, 3, 4, 5, 6, 7, 8].map((stock) => shop.call('owner', 'PATCH', 'books', patch(stock))))
    assert.equal((await read(null, books[0])).stock, (await read(null, books[1])).stock)
  })

  it('moves and deletes reviews, and deletes them with their book', async () => {
    const [from, to] = await shop.add([{ title: 'From' }, { title: 'To' }])
    const [moved, lost, deleted] = await shop.call('reader', 'POST', 'reviews', Array(3).fill({ book_id: from.id }))
    assert.equal((await shop.call('owner', 'PATCH', `reviews/${moved.id}`, { book_id: to.id })).book_id, to.id)
    assert.deepEqual(await shop.call('reader', 'DELETE', `reviews/${deleted.id}`), deleted)
    assert.equal((await shop.call('owner', 'DELETE', `books/${from.id}`)).title, 'From')
    const paths = [`books/${from.id}`, ...[moved, lost, deleted].map(({ id }) => `reviews/${id}`)]
    assert.deepEqual(await Promise.all(paths.map((path) => shop.status(null, 'GET', path))), [404, 200, 404, 404])
  })
}
