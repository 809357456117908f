// @vitest-environment jsdom
import '@liverecord/client/dom'
import { expect, test, vi } from 'vitest'
import { answer, patch, put, start, tick } from './support/server.js'

const from = (binding: string) => `data-live-record-update-from='${binding}'`
const find = (selector: string) => document.querySelector(selector) as HTMLInputElement
const text = () => document.body.textContent

async function page(html: string, rows: Record<string, unknown>[] = [{ id: 1, title: 'Dune' }]) {
  document.body.innerHTML = html
  const world = start()
  world.client.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
  const query = world.Book.query()
  await world.server.accept()
  world.server.commit(...answer(1, rows))
  return { ...world, query }
}

test('only the right element changes, whatever its id, and shows text', async () => {
  const odd = ['0f8fad5b-d9cb-469f-a165-70867728950e', -1, 1, 'a"b]']
  const html = odd.map((id) => `<p ${from(`Book-${id}-title`)}></p>`).join('')
  const { server } = await page(
    html,
    odd.map((id) => ({ id, title: '.' })),
  )
  for (const id of odd) {
    server.commit(patch({ id, title: '<b>x</b>' }))
    expect([...document.body.children].map((p) => p.textContent)).toEqual(
      odd.map((each) => (each === id ? '<b>x</b>' : '.')),
    )
    expect(find('b')).toBeNull()
    server.commit(patch({ id, title: '.' }))
  }
})

test('a record with only an id leaves the page as it was rendered', () => {
  document.body.innerHTML = `<p ${from('Book-1-title')}>Rendered</p>`
  const Book = start().client.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
  new Book({ id: 1 }).create()
  expect(text()).toBe('Rendered')
})

test('a model without the plugin is left alone', async () => {
  const { client } = await page(`<p ${from('Review-1-body')}>Rendered</p>`)
  ;new (client.Model.create({ modelName: 'Review' }))({ id: 1, body: 'New' }).create()
  expect(text()).toBe('Rendered')
})

test('elements that come later or are bound anew are filled in, and removed ones are forgotten', async () => {
  const { server } = await page('', [
    { id: 1, title: 'Dune' },
    { id: 2, title: 'Emma' },
  ])
  document.body.innerHTML = `<div><p ${from('Book-1-title')}></p></div>`
  await tick()
  expect(text()).toBe('Dune')
  const p = find('p')
  p.setAttribute('data-live-record-update-from', 'Book-2-title')
  server.commit(patch({ id: 1, title: 'Other' }))
  expect(text()).toBe('Emma')
  find('div').remove()
  server.commit(patch({ id: 2, title: 'Late' }))
  expect(p.textContent).toBe('Emma')
})

test('a change does not search the page or read other elements', async () => {
  const rows = Array.from({ length: 200 }, (_, id) => ({ id, title: '.' }))
  const { server } = await page(rows.map(({ id }) => `<p ${from(`Book-${id}-title`)}></p>`).join(''), rows)
  const searches = [vi.spyOn(Document.prototype, 'querySelectorAll'), vi.spyOn(Element.prototype, 'querySelectorAll')]
  const reads = vi.spyOn(Element.prototype, 'getAttribute')
  server.commit(patch({ id: 7, title: 'New' }))
  await tick()
  expect(searches.flatMap((search) => search.mock.calls)).toEqual([])
  expect([...new Set(reads.mock.contexts)]).toEqual([document.body.children[7]])
})

test('a withdrawn attribute is cleared, a hidden record leaves and returns, and a destroyed one leaves', async () => {
  const html = `<ul><li data-live-record-destroy-from="Book-1"><i ${from('Book-1-title')}></i></li><li>|</li></ul><b ${from('Book-1-code')}></b>`
  const { server, Book } = await page(html, [{ id: 1, title: 'Dune', code: 'X' }])
  Book.all[1]?.subscribe()
  server.commit(put({ id: 1, title: 'Dune' }))
  expect(text()).toBe('Dune|')
  server.commit(put({ id: 1, title: 'Dune', code: 'Y' }))
  server.commit(['hide', 'Book', 1])
  expect([text(), find('ul').children.length]).toEqual(['|', 1])
  server.commit(put({ id: 1, title: 'Back' }))
  await tick()
  expect(text()).toBe('Back|')
  server.commit(['destroy', 'Book', 1])
  expect(find('ul').innerHTML).toBe('<li>|</li>')
})

test('a returning record that the page draws itself is not shown twice', async () => {
  const item = '<li data-live-record-destroy-from="Book-1">Dune</li>'
  const { server, Book } = await page(item)
  Book.all[1]?.subscribe()
  Book.addCallback('after:create', () => document.body.insertAdjacentHTML('beforeend', item))
  server.commit(['hide', 'Book', 1])
  server.commit(put({ id: 1 }))
  await tick()
  expect(document.body.innerHTML).toBe(item)
})

test('leaving a query removes nothing, and a refused removal brings the element back', async () => {
  const { server, Book, query } = await page('<p data-live-record-destroy-from="Book-1">Dune</p>')
  Book.all[1]?.remove().catch(() => {})
  expect(text()).toBe('')
  await (await server.request('DELETE records/Book?id=1')).reply(403, { error: { code: 'forbidden' } })
  query.close()
  expect(text()).toBe('Dune')
})

test('fields follow the record, except under the hands of someone typing', async () => {
  const html = `<form><input id="title" ${from('Book-1-title')}><textarea ${from('Book-1-title')}></textarea>
    <input id="done" type="checkbox" ${from('Book-1-done')}>
    <select ${from('Book-1-size')}><option>S</option><option>L</option></select></form>`
  const { server } = await page(html, [{ id: 1, title: 'Dune', done: true, size: 'L' }])
  const title = find('#title')
  const values = () => [title.value, find('textarea').value, find('#done').checked, find('select').value]
  expect(values()).toEqual(['Dune', 'Dune', true, 'L'])
  title.focus()
  server.commit(patch({ id: 1, title: 'Untouched' }))
  expect(title.value).toBe('Untouched')
  title.value = 'Typing'
  server.commit(patch({ id: 1, title: 'Theirs', done: false }))
  expect(values()).toEqual(['Typing', 'Theirs', false, 'L'])
  title.blur()
  server.commit(patch({ id: 1, size: 'S' }))
  expect(title.value).toBe('Typing')
  title.form?.reset()
  expect(title.value).toBe('Theirs')
})
