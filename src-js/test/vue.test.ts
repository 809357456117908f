// @vitest-environment jsdom
import { liveRecordPlugin, useAct, useConnection, usePendingWrites, useQuery, useRecord } from '@liverecord/client/vue'
import { expect, test } from 'vitest'
import { createApp, createSSRApp, ref } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { DUNE, EMMA } from './support/pages.js'
import { answer, patch, put, REVIEWS, start, tick } from './support/server.js'

function mount(setup: () => () => string) {
  const world = start()
  const node = document.createElement('div')
  const app = createApp({ setup }).use(liveRecordPlugin, world.client)
  app.mount(node)
  const text = () => tick().then(() => node.textContent)
  return { ...world, app, text }
}

test('a query follows its options, can be skipped, and ends with its component', async () => {
  const [limit, skip] = [ref(1), ref(false)]
  const { server, app, text } = mount(() => {
    const { records, loading } = useQuery('Book', () => ({ limit: limit.value, skip: skip.value, include: 'reviews' }))
    return () => `${loading.value ? '…' : ''}${records.value.map((book) => book.title + book.reviews.length)}`
  })
  await server.accept('ann')
  server.commit(...answer(1, [DUNE], 2, REVIEWS), put({ id: 5, book_id: 1 }, 'Review'))
  expect(await text()).toBe('Dune1')
  limit.value = 2
  expect(await text()).toBe('…Dune1')
  server.commit(...answer(2, [DUNE, EMMA], 2, REVIEWS))
  expect(await text()).toBe('Dune1,Emma0')
  await server.operations()
  skip.value = true
  expect([await text(), await server.operations()]).toEqual(['', [['close', 2]]])
  skip.value = false
  await tick()
  app.unmount()
  expect((await server.operations()).at(-1)).toEqual(['close', 3])
})

test('a record, the connection and the waiting writes are refs', async () => {
  const id = ref(1)
  let act: ReturnType<typeof useAct> | undefined
  const { server, app, text } = mount(() => {
    const [{ record }, connection, waiting] = [useRecord('Book', id), useConnection(), usePendingWrites()]
    act = useAct()
    return () => `${record.value?.title} ${connection.value.status} ${waiting.value}`
  })
  await server.accept('ann')
  server.commit(put(DUNE), ['followed', 'Book', [1]])
  server.commit(patch({ id: 1, title: 'Dune II' }))
  expect(await text()).toBe('Dune II connected 0')
  id.value = 2
  await tick()
  server.commit(put(EMMA), ['followed', 'Book', [2]])
  expect(await server.operations()).toContainEqual(['unfollow', 'Book', [1]])
  act?.Book?.update({ id: 2, title: 'Kim' }).catch(() => {})
  expect(await text()).toBe('Kim connected 1')
  app.unmount()
})

test('on a server it opens nothing', async () => {
  const { server, client } = start()
  const setup = () => {
    const [books, book] = [useQuery('Book'), useRecord('Book', 1)]
    return () => `${books.loading.value} ${book.loading.value}`
  }
  expect(await renderToString(createSSRApp({ setup }).use(liveRecordPlugin, client))).toBe('true true')
  await tick()
  expect(server.sockets).toEqual([])
})
