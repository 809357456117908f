import type { ClientOptions } from '@liverecord/client'
import type { FakeDevice } from './device.js'
import { answer, start, tick } from './server.js'

/** Longer than the rest between two saves of records. */
export const SAVED = 1500
export const DUNE = { id: 1, title: 'Dune', stock: 1 }
export const EMMA = { id: 2, title: 'Emma', stock: 2 }

export const titles = (query: { records: readonly { attributes: { title?: unknown } }[] }) =>
  query.records.map((record) => record.attributes.title)

/** A page with storage and one query. Its server has not answered yet. */
export async function openPage(
  device: FakeDevice,
  { maxSize, locks, ...options }: ClientOptions & { maxSize?: number; locks?: boolean } = {},
) {
  const tab = device.openTab({ maxSize, locks })
  const page = start({ storage: tab.storage, ...options })
  const books = page.Book.query({ sort: 'title' })
  await tick()
  async function kill() {
    tab.kill()
    page.client.close()
    await tick()
  }
  return { ...page, books, storage: tab.storage, kill }
}

/** The same, connected as Ann, with two books loaded and stored. */
export async function openLoadedPage(...given: Parameters<typeof openPage>) {
  const page = await openPage(...given)
  const greeting = await page.server.accept('ann')
  const members = greeting.find(([name]) => name === 'members')?.[2] ?? []
  page.server.commit(['splice', 1, members, []], ...answer(1, [DUNE, EMMA]))
  await tick(SAVED)
  return page
}
