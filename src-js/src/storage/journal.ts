import type { Parts } from '../parts.js'
import { isCarrier, membersOf } from '../transactions/carrier.js'
import type { StorageChange } from '../types/storage.js'
import type { Write } from '../writes/write.js'
import type { Device } from './device.js'
import { FORMAT, type StoredWrite, writesPrefix } from './format.js'

/** A write or a transaction that this page has to see through. */
export interface Kept {
  write: Write
  /** Its place in storage. */
  slot: string
  madeAt: number
  sentAt?: number
  /** This page has sent it, so nothing may be put before it. */
  started?: boolean
  /** It stays in memory only. */
  excluded?: boolean
  /** The values that its stored text was made from. */
  saved?: unknown[]
  size: number
  /** Set when the client is closed, to the write as it was just before. */
  final?: { stored: StoredWrite; values: unknown[] }
}

export type Journal = ReturnType<typeof createJournal>

/** Keeps what is stored of this page's writes in step with them. */
export function createJournal({ session, writes, store }: Parts, device: Device, maxSize: number) {
  const all = new Set<Kept>()
  const byWrite = new WeakMap<Write, Kept>()
  /** The writes of pages that are gone, which are erased as they are stored under this page's name. */
  const inheritedSlots = new Set<string>()
  let lastMadeAt = 0

  /** The clock may stand still or go back, and the order of writes must not. */
  function add(write: Write, { madeAt = Math.max(Date.now(), lastMadeAt + 0.01), sentAt }: Partial<StoredWrite> = {}) {
    const kept: Kept = { write, slot: `${writesPrefix(session.name)}${write.key}/`, madeAt, sentAt, size: 0 }
    lastMadeAt = Math.max(lastMadeAt, madeAt)
    all.add(kept)
    byWrite.set(write, kept)
  }

  /** Once the replica has a write, the stored records show it. */
  const isOver = ({ write }: Kept) => membersOf(write).every((member) => member.landed || !writes.all.has(member))

  const valuesOf = ({ write, sentAt }: Kept) => [
    write.key,
    write.author.tag,
    sentAt,
    ...membersOf(write).flatMap(({ entry, body, replied }) => [entry.id, body, replied]),
  ]

  function toStored({ write, madeAt, sentAt }: Kept): StoredWrite {
    const members = membersOf(write)
    return {
      format: FORMAT,
      key: write.key,
      author: write.author.tag,
      madeAt,
      sentAt,
      applied: members[0]?.replied,
      transaction: isCarrier(write) || undefined,
      writes: members.map(({ method, entry: { table, id }, body }) => {
        const temporary = method === 'POST' && store.ids.isUnknown(id)
        return { method, model: table.name, version: table.version, id, temporary, body }
      }),
    }
  }

  /** Adds the writes' part to a change. Returns the room that they take, and what to call with the outcome. */
  function plan(change: StorageChange): [size: number, settle: (made: boolean) => void] {
    const updates: (() => void)[] = []
    let total = 0
    let isFull = false
    for (const slot of inheritedSlots) {
      change.erase.push(slot)
      updates.push(() => inheritedSlots.delete(slot))
    }
    for (const kept of all) {
      if (!kept.final && isOver(kept)) {
        if (kept.saved) change.erase.push(kept.slot)
        updates.push(() => all.delete(kept))
        continue
      }
      const values = kept.final?.values ?? valuesOf(kept)
      if (!kept.excluded && values.some((value, at) => value !== kept.saved?.[at])) {
        const text = JSON.stringify(kept.final?.stored ?? toStored(kept))
        // A later write may need one that found no room, so it is left out too.
        isFull ||= total + text.length > maxSize
        if (isFull && !kept.saved) {
          device.complain('Some waiting writes are kept in memory only', 'they take more than maxSize')
          continue
        }
        change.put[kept.slot] = text
        kept.size = text.length
        updates.push(() => (kept.saved = values))
      }
      total += kept.size
    }
    return [
      total,
      (made) => {
        if (made) for (const update of updates) update()
      },
    ]
  }

  return {
    all,
    inheritedSlots,
    add,
    plan,
    of: (write: Write) => byWrite.get(write),
    /** Counts the times that inherited writes were put among this page's own. */
    reorderings: 0,
    /** For when nothing more can be stored. Returns the slots of the writes that have moved on from what is there. */
    abandon(): string[] {
      const outdated = [...all].filter((kept) => !kept.final && (kept.sentAt !== undefined || isOver(kept)))
      for (const kept of outdated) all.delete(kept)
      return outdated.flatMap(({ saved, slot }) => (saved ? [slot] : []))
    },
    /** The writes that wait now stay stored as they are, whatever becomes of them here. */
    freeze() {
      for (const kept of all) if (!isOver(kept)) kept.final = { stored: toStored(kept), values: valuesOf(kept) }
    },
    /** The writes that wait now are not stored again. */
    exclude() {
      for (const kept of all) Object.assign(kept, { excluded: true, size: 0 })
    },
  }
}
