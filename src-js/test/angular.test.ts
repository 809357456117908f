// @vitest-environment jsdom
import '@angular/compiler'
import { Component, PLATFORM_ID, type Provider, provideZonelessChangeDetection, signal } from '@angular/core'
import { createApplication } from '@angular/platform-browser'
import {
  injectAct,
  injectConnection,
  injectPendingWrites,
  injectQuery,
  injectRecord,
  provideLiveRecord,
} from '@liverecord/client/angular'
import { expect, onTestFinished, test } from 'vitest'
import { DUNE, EMMA } from './support/pages.js'
import { answer, patch, put, start, tick } from './support/server.js'

class Shelf {
  limit = signal(1)
  skip = signal(false)
  chosen = signal<number | undefined>(undefined)
  books = injectQuery('Book', () => ({ limit: this.limit(), skip: this.skip() }))
  book = injectRecord('Book', this.chosen)
  connection = injectConnection()
  waiting = injectPendingWrites()
  act = injectAct()
}

Component({
  selector: 'app-shelf',
  template: `{{ books.loading() ? '…' : '' }}@for (each of books.records(); track each.clientKey) {<b>{{ each.title }}</b>}
    ({{ book.record()?.title }}) {{ connection().status }} {{ waiting() }}`,
})(Shelf)

async function mount(...providers: Provider[]) {
  const world = start()
  const app = await createApplication({
    providers: [provideZonelessChangeDetection(), provideLiveRecord(() => world.client), ...providers],
  })
  onTestFinished(() => app.destroy())
  const node = document.createElement('div')
  const component = app.bootstrap(Shelf, node)
  // Nothing but a signal makes Angular render.
  const text = () => tick(50).then(() => node.textContent?.replace(/\s+/g, ' ').trim())
  return { ...world, component, shelf: component.instance, text }
}

test('a query follows its signals, can be skipped, and ends with its component', async () => {
  const { server, component, shelf, text } = await mount()
  await server.accept('ann')
  server.commit(...answer(1, [DUNE]))
  expect(await text()).toBe('Dune () connected 0')
  shelf.limit.set(2)
  expect(await text()).toBe('…Dune () connected 0')
  server.commit(...answer(2, [DUNE, EMMA]))
  const [dune] = shelf.books.records()
  server.commit(patch({ id: 2, title: 'Kim' }))
  expect(await text()).toBe('DuneKim () connected 0')
  expect(shelf.books.records()[0]).toBe(dune)
  shelf.skip.set(true)
  expect(await text()).toBe('() connected 0')
  shelf.skip.set(false)
  await text()
  component.destroy()
  expect((await server.operations()).at(-1)).toEqual(['close', 3])
})

test('a record follows its id, shows a write, and is let go with its component', async () => {
  const { server, component, shelf, text } = await mount()
  await server.accept('ann')
  shelf.chosen.set(2)
  await text()
  server.commit(...answer(1, []), put(EMMA), ['followed', 'Book', [2]])
  expect(await text()).toBe('(Emma) connected 0')
  const saved = shelf.act.Book?.update({ id: 2, title: 'Kim' }).catch(({ code }) => code)
  expect(await text()).toBe('(Kim) connected 1')
  await (await server.request('PATCH records/Book?id=2')).reply(403, { error: { code: 'forbidden' } }, 'refused')
  expect([await saved, await text()]).toEqual(['forbidden', '(Emma) connected 0'])
  component.destroy()
  expect(await server.operations()).toContainEqual(['unfollow', 'Book', [2]])
})

test('on a server it opens nothing', async () => {
  const { server, text } = await mount({ provide: PLATFORM_ID, useValue: 'server' })
  expect([await text(), server.sockets]).toEqual(['… () idle 0', []])
})

test('outside an injection context it says so', () => {
  expect(() => injectQuery('Book')).toThrow(/injection context/)
})
