// @vitest-environment jsdom
import '@liverecord/client/dom'
import { modelReducer, syncStore } from '@liverecord/client/redux'
import { legacy_createStore as createStore } from 'redux'
import { expect, test } from 'vitest'
import { answer, journal, put, start, tick } from './support/server.js'
import { DUNE, refusal, signedIn, watch } from './support/shop.js'

const INSERT = 'POST records/Book'
const SESSION_ENDED = { type: 'disconnect', reason: 'unauthorized', reconnect: false }
const notTheAuthor = (viewer: string) => ({ ...refusal('unauthorized'), viewer })

test('a write waits, off the page, while someone else is signed in, and goes on when its author is back', async () => {
  const { server, client, Book, titles, wait } = await signedIn()
  client.disconnect()
  const inserted = Book.insert({ title: 'Private' })
  const outcome = watch(inserted)
  client.connect()
  const first = await server.request(INSERT)
  expect(first.headers['LiveRecord-Author']).toBe('ann')
  await first.reply(401, notTheAuthor('bob'))
  const [hello, ...rest] = (await server.accept('bob')).slice(-3)
  expect([hello?.[0], rest.map(([name]) => name), Object.keys(Book.all)]).toEqual(['hello', ['open', 'end'], []])
  server.commit(...answer(1, [DUNE]))
  await wait(20_000)
  expect([titles(), outcome.outcome, client.pendingWrites.count]).toEqual(['Dune', 'pending', 1])
  expect(server.requests.splice(0).map(({ line }) => line)).toEqual(['POST viewer'])

  await server.reconnect('ann')
  const second = await server.request(INSERT)
  expect(second.headers).toEqual(first.headers)
  server.commit(...answer(1, [DUNE]))
  await (await server.request('POST receipt/Book')).reply(204)
  expect(titles()).toBe('Dune,Private')
  await second.reply(201, { id: 3, record: { id: 3, title: 'Private' } }, 'applied')
  expect(Book.all[3]).toBe(inserted.record)
})

test('it notices by itself that the author has signed in again', async () => {
  const { dune, next } = await signedIn()
  const saved = watch(dune.save({ stock: 5 }))
  await (await next('PATCH records/Book?id=1')).reply(401, notTheAuthor('anonymous'))
  await (await next('POST viewer')).reply(200, { viewer: 'anonymous' })
  await (await next('POST viewer')).reply(200, { viewer: 'ann' })
  await (await next('PATCH records/Book?id=1')).reply(200, { id: 1, record: null }, 'applied')
  expect(saved.outcome).toBe('saved')
})

test("another viewer's writes do not wait behind it", async () => {
  const { server, Book, dune, next } = await signedIn()
  watch(dune.save({ stock: 5 }))
  await (await next('PATCH records/Book?id=1')).reply(401, notTheAuthor('bob'))
  await server.reconnect('bob')
  server.commit(...answer(1, [DUNE]))
  watch(Book.all[1]?.save({ stock: 6 }) as never)
  expect(await next('PATCH records/Book?id=1')).toMatchObject({
    body: { stock: 6 },
    headers: { 'LiveRecord-Author': 'bob' },
  })
})

test('a write before any connection is applied only once its author is known', async () => {
  const { server, Book } = start()
  watch(Book.insert({ title: 'Emma' }))
  const first = await server.request(INSERT)
  await first.reply(401, notTheAuthor('ann'))
  const second = await server.request(INSERT)
  expect([first, second].map(({ headers }) => headers['LiveRecord-Author'])).toEqual(['unknown', 'ann'])
})

test("a write right after signing in and connect() is the new viewer's", async () => {
  const { server, client, Book } = await signedIn()
  client.connect()
  const { record } = Book.insert({ title: 'By bob' })
  const first = await server.request(INSERT)
  await server.accept('bob')
  expect(Object.values(Book.all)).toEqual([record])
  await first.reply(401, notTheAuthor('bob'))
  const second = await server.request(INSERT)
  expect(second.headers['LiveRecord-Author']).toBe('bob')
  await second.reply(201, { id: 3, record: null }, 'applied')
})

test('a write after a connect() that fails stays with the last viewer', async () => {
  const { server, client, Book, reported } = await signedIn()
  client.connect()
  watch(Book.insert({ title: 'By ann' }))
  await (await server.request(INSERT)).fail()
  await server.reconnect('bob')
  expect([Object.keys(Book.all), reported()]).toEqual([[], ['unreachable']])
  expect(server.requests.filter(({ headers }) => headers['LiveRecord-Author'] === 'bob')).toEqual([])
})

test('a page that signs in without connect() writes as that viewer, but an offline visitor does not', async () => {
  const online = await signedIn('anonymous')
  watch(online.Book.insert({ title: 'After signing in' }))
  await (await online.next(INSERT)).reply(401, notTheAuthor('ann'))
  expect((await online.next(INSERT)).headers['LiveRecord-Author']).toBe('ann')

  const offline = await signedIn('anonymous')
  watch(offline.Book.insert({ title: 'Before signing in' }))
  await (await offline.next(INSERT)).fail()
  await (await offline.next(INSERT)).reply(401, notTheAuthor('ann'))
  await (await offline.next('POST viewer')).reply(200, { viewer: 'ann' })
  expect(offline.server.requests).toEqual([])
})

test.each([
  ['the session ends', SESSION_ENDED],
  ['the application sends the viewer away', { ...SESSION_ENDED, reason: 'remote' }],
])('when %s, every record leaves the store, Redux and the objects that the page holds', async (_, frame) => {
  const { server, client, Book, query, dune, emma } = await signedIn()
  const redux = createStore(modelReducer('Book'))
  syncStore(client, redux)
  const supplied = new Book({ id: 7, title: 'From the page' }).create()
  const frozen = new Book({ id: 8 }).create()
  await server.operations()
  server.commit(put({ id: 8, title: 'Frozen' }), ['followed', 'Book', [8]])
  frozen.unsubscribe()
  watch(emma.save({ title: 'Unsent' }))
  const log = journal(Book, ['after:destroy'])

  server.socket.frame(frame)
  expect([Object.keys(Book.all), redux.getState().ids, query.records, query.count]).toEqual([[], [], [], 0])
  expect([dune, emma, supplied, frozen].map((record) => record.attributes)).toEqual([1, 2, 7, 8].map((id) => ({ id })))
  expect([query.error?.code, log().sort()]).toEqual([frame.reason, ['after:destroy 7', 'after:destroy 8']])

  client.connect()
  expect((await server.accept('ann')).map(([name]) => name)).toEqual(['hello', 'open', 'follow', 'end'])
  server.commit(...answer(1, [DUNE, { id: 2, title: 'Emma' }]))
  expect([query.error, query.records.map((book) => book.title())]).toEqual([undefined, ['Dune', 'Unsent']])
})

test("signing in keeps what an anonymous viewer had, and the same viewer's reconnect keeps everything", async () => {
  const { server, titles } = await signedIn('anonymous')
  await server.reconnect('ann')
  expect(titles()).toBe('Dune,Emma')
  await server.reconnect('ann')
  expect(titles()).toBe('Dune,Emma')
})

test('a feed that loaded its records loads them again for the next viewer', async () => {
  const { server, Book } = await signedIn()
  Book.autoload({ reload: true })
  await server.operations()
  server.commit(['match', 2, [1]], ['ready', 2, {}])
  const opened = (await server.reconnect('bob')).findLast(([name, sid]) => name === 'open' && sid === 2)
  expect(opened?.[2]).toMatchObject({ reload: true, resumed: false })
})

test('the page is cleared too, even of released records and of a field that is being typed in', async () => {
  document.body.innerHTML = `<p data-live-record-update-from="Book-2-title"></p>
    <form data-live-record-destroy-from="Book-1"><input data-live-record-update-from="Book-1-title"></form>
    <textarea data-live-record-update-from="Book-1-title"></textarea>`
  const [input, textarea] = document.querySelectorAll<HTMLInputElement>('input, textarea')
  const { server, client } = await signedIn()
  client.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
  server.commit(['splice', 1, [2], []], ['release', 'Book', 2])
  expect(document.querySelector('p')?.textContent).toBe('Emma')
  textarea.focus()
  textarea.value = 'Dune, and more'
  textarea.dispatchEvent(new Event('input'))

  server.socket.frame(SESSION_ENDED)
  await tick()
  expect([document.body.textContent?.trim(), textarea.value, input.value, input.isConnected]).toEqual([
    '',
    '',
    '',
    false,
  ])
})
