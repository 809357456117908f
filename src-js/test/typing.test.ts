// @vitest-environment jsdom
import '@liverecord/client/dom'
import { expect, test } from 'vitest'
import { patch } from './support/server.js'
import { refusal, signedIn, watch } from './support/shop.js'

const SAVE = 'PATCH records/Book?id=1'

/** A bound field that saves on each key. */
async function priceField(html: string) {
  document.body.innerHTML = html.replace('>', ' data-live-record-update-from="Book-1-price">')
  const world = await signedIn()
  world.client.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
  const field = document.body.firstElementChild as HTMLInputElement
  const property = 'value' in field ? 'value' : 'textContent'
  field.addEventListener('input', () => watch(world.dune.save({ price: field[property] })))
  field.focus()
  return {
    ...world,
    field,
    text: () => field[property],
    type(keys: string) {
      field[property] += keys
      field.dispatchEvent(new Event('input', { bubbles: true }))
    },
    async store(price: string) {
      const request = await world.next(SAVE)
      world.server.commit(patch({ id: 1, price }), ['wrote', request.headers['Idempotency-Key'], 'Book', 1])
      await request.reply(200, { id: 1, record: { id: 1, price } }, 'applied')
      return request.body
    },
  }
}

test.each(['<input>', '<input type="number">', '<textarea></textarea>', '<p contenteditable="true" tabindex="0"></p>'])(
  "in %s the server's spelling of what is being typed waits until the person leaves",
  async (html) => {
    const { field, text, type, store } = await priceField(html)
    type('1')
    await store('1.00')
    expect(text()).toBe('1')
    type('2')
    expect([await store('12.00'), text()]).toEqual([{ price: '12' }, '12'])
    field.blur()
    expect(text()).toBe('12.00')
  },
)

test("neither a refusal nor someone else's change takes the typed text, and later the field follows again", async () => {
  const { server, field, type, next } = await priceField('<input>')
  type('1x')
  await (await next(SAVE)).reply(400, refusal('bad_request'), 'refused')
  server.commit(patch({ id: 1, price: '5.00' }))
  expect(field.value).toBe('1x')
  field.blur()
  expect(field.value).toBe('1x')
  server.commit(patch({ id: 1, price: '6.00' }))
  expect(field.value).toBe('6.00')
})

test('a choice in a focused list outlasts a change to another attribute', async () => {
  const { server, field } = await priceField('<select><option>1</option><option>2</option></select>')
  server.commit(patch({ id: 1, price: '1' }))
  field.value = '2'
  server.commit(patch({ id: 1, stock: 9 }))
  expect(field.value).toBe('2')
})
