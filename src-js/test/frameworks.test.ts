// @vitest-environment jsdom
import { derived, get } from 'svelte/store'
import { expect, test } from 'vitest'
import { createApp, h, nextTick, onScopeDispose, ref, shallowRef, triggerRef } from 'vue'
import { answer, patch, start } from './support/server.js'

test('Vue renders a query', async () => {
  const { server, Book } = start()
  const node = document.createElement('div')
  const app = createApp({
    setup() {
      const books = shallowRef(Book.query({ sort: 'title' }))
      books.value.onChange(() => triggerRef(books))
      onScopeDispose(books.value.close)
      return () => books.value.records.map((book) => h('p', book.title()))
    },
  })
  app.mount(node)
  await server.accept()
  server.commit(...answer(1, [{ id: 1, title: 'Dune' }]))
  await nextTick()
  server.commit(patch({ id: 1, title: 'Emma' }))
  await nextTick()
  expect(node.textContent).toBe('Emma')
  expect(ref(Book.all[1]).value?.modelName()).toBe('Book')
  app.unmount()
  expect(await server.operations()).toEqual([['close', 1]])
})

test('a query and the connection are Svelte stores', async () => {
  const { server, client, Book } = start()
  const books = Book.query({ sort: 'title' })
  const titles = derived(books, ($books) => $books.records.map((book) => book.title()))
  const seen: unknown[] = []
  const stop = titles.subscribe((value) => seen.push(value))
  await server.accept()
  server.commit(...answer(1, [{ id: 1, title: 'Dune' }]))
  server.commit(patch({ id: 1, title: 'Emma' }))
  stop()
  server.commit(patch({ id: 1, title: 'Unheard' }))
  expect(seen).toEqual([[], ['Dune'], ['Emma']])
  expect(get(client.connection).status).toBe('connected')
})
