import type { LiveRecordError } from '@liverecord/client'
import { InheritedWriteError } from '@liverecord/client/storage'
import '@liverecord/client/transactions'
import { expect } from 'vitest'
import { FakeDevice } from './device.js'
import type { Steps } from './model-play.js'
import { type Made, World } from './model-world.js'
import { tick } from './server.js'

/** A world whose page has storage, and can be killed at any moment. */
export class StoredWorld extends World {
  readonly device = new FakeDevice()
  readonly transactions: Made[][] = []
  /** The titles of the inserts whose refusal reached `onError`. */
  readonly refusedLater = new Set<string>()
  /** How many reloads showed stored records. */
  restored = 0
  #kill = () => {}

  override open() {
    const { storage, kill } = this.device.openTab({ locks: this.random() < 0.8 })
    this.#kill = kill
    super.open({ storage })
  }

  override reported(error: LiveRecordError) {
    if (!(error instanceof InheritedWriteError)) return super.reported(error)
    for (const { attributes } of error.writes) this.refusedLater.add(attributes.title)
  }

  /** A request that has left may still run, before or after anything that the next page does. */
  async reload(offline: boolean) {
    if (this.told === undefined) return
    const { client, server } = this
    const running = [...server.calls].filter(() => this.random() < 0.5)
    for (const made of this.made) made.outcome ??= 'inherited'
    for (const made of this.made) made.temporaryId = undefined
    this.#kill()
    this.children.length = 0
    this.client = undefined as never
    client.close()
    await tick()
    for (const call of running) {
      const end = () => server.calls.delete(late)
      const late = { ...call, answer: (other?: Response) => end() && (other ?? call.handle()), fail: end }
      server.calls.add(late)
    }
    this.open()
    // Offline, the page is still the last viewer's. Otherwise that is the server's to say.
    if (offline) this.client.disconnect()
    if (!offline || this.told !== this.person) this.person = undefined
    await tick()
    this.restored += +this.window.stale
  }

  /** Inserts a row, a child of it and a change of it, and may change another. */
  transact() {
    if (!this.person) return
    const before = this.made.length
    const done = this.client.transaction(() => {
      const parent = this.#insertInto(null, 'T')
      this.#insertInto(parent.id(), this.random() < 0.15 ? 'invalid' : 'C')
      this.note({}, parent.save({ parent_id: null }))
    })
    done.catch(() => {})
    this.transactions.push(this.made.slice(before, before + 2))
  }

  #insertInto(parent_id: unknown, prefix: string) {
    const row = this.newRow(this.person as string, false, prefix)
    const inserted = this.Book.insert({ ...row, parent_id })
    this.note({ title: row.title, temporaryId: inserted.record.id() }, inserted)
    return inserted.record
  }

  override check() {
    super.check()
    const pending = new Set(
      Object.values(this.Book.all).map((each) => each.hasPendingWrites() && each.attributes.title),
    )
    for (const [parent, child] of this.transactions) {
      const shown = Object.values(this.Book.all).some((record) => record.attributes.title === child?.title)
      const isUntouched = !this.server.applied.some(({ body }) => body.title === child?.title)
      if (pending.has(parent?.title) && isUntouched && !shown && !this.removed.has(child?.title))
        this.broken.push(`${parent?.title} is shown without ${child?.title}`)
    }
  }
}

export const storedSteps: Steps<StoredWorld> = {
  transaction: [3, (world) => world.transact()],
  reload: [1.5, (world) => world.reload(false)],
  reloadOffline: [0.5, (world) => world.reload(true)],
  // Nothing of another viewer's records may be on the device once the page has been told.
  deviceIsRead: [
    2,
    ({ device, titles, told }) => {
      const records = device.keys('query/').map((key) => device.entries.get(key))
      for (const [title, owner] of titles) {
        if (owner && owner !== (told ?? 'ann')) expect(records.join()).not.toContain(`"${title}"`)
      }
    },
  ],
}

export function expectNothingLostOrLeft({ server, made, transactions, refusedLater, device }: StoredWorld) {
  const timesApplied = (title?: string) => server.applied.filter(({ body }) => body.title === title).length
  for (const { title, outcome } of made) {
    if (!title || outcome !== 'inherited') continue
    expect([title, timesApplied(title)]).toEqual([title, refusedLater.has(title) ? 0 : 1])
  }
  for (const [parent, child] of transactions) expect(timesApplied(parent?.title)).toBe(timesApplied(child?.title))
  expect(device.keys('writes/')).toEqual([])
}
