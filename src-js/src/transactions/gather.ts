import type { LiveRecordError } from '../error.js'
import { around } from '../extend.js'
import type { Parts } from '../parts.js'
import { type Stored, visible } from '../store/entry.js'
import { type Attributes, noop } from '../values.js'
import type { Write } from '../writes/write.js'

/** The writes of one callback. They are on the page, and the outbox has not heard of them. */
export interface Gathering {
  kind: 'transaction' | 'optimistic'
  writes: Write[]
  /** The promise of each write follows this one. */
  outcome: Promise<unknown>
}

export type Gatherer = ReturnType<typeof createGatherer>

export function createGatherer({ writes, outbox }: Parts) {
  let current: Gathering | undefined
  /** What the records showed before the callback. Inside it they show its writes, though nothing is committed yet. */
  const originals = new Map<Stored, Attributes>()
  /** A callback may return one of these, as `() => book.save(…)` does. */
  const promises = new WeakSet<Promise<unknown>>()

  /** The callback need not await such a promise, since the whole reports its failure. */
  function adopt<T>(promise: Promise<T>): Promise<T> {
    promise.catch(noop)
    promises.add(promise)
    return promise
  }

  around(outbox, 'add', (add) => (write) => {
    if (!current) return add(write)
    const { entry } = write
    const { record } = entry
    current.writes.push(write)
    if (!originals.has(record)) originals.set(record, record.attributes)
    record.attributes = visible(entry) ?? record.attributes
    entry.table.learn(write.body)
  })

  around(writes, 'write', (write) => (entry, method, attributes) => {
    const written = write(entry, method, attributes)
    if (!current) return written
    const { record } = entry
    written.catch(noop)
    return adopt(current.outcome.then(() => record))
  })

  /** Runs the callback, and takes its writes back if it throws. The caller keeps the store from committing meanwhile. */
  function run<T>(gathering: Gathering, callback: () => T): T {
    const outer = current
    const before = gathering.writes.length
    if (outer && outer !== gathering)
      throw new TypeError(`client.${gathering.kind} cannot be called inside client.${outer.kind}`)
    current = gathering
    try {
      const result = callback()
      if (result instanceof Promise && !promises.has(result)) {
        throw new TypeError(
          `The callback of client.${gathering.kind} is asynchronous. Make its writes at once, with no await`,
        )
      }
      return result
    } catch (error) {
      for (const write of gathering.writes.splice(before)) write.refused(error as LiveRecordError)
      throw error
    } finally {
      current = outer
      if (!outer) {
        for (const [record, attributes] of originals) record.attributes = attributes
        originals.clear()
      }
    }
  }

  return { run, adopt, current: () => current }
}
