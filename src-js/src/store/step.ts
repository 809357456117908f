import type { Change } from '../types/client.js'
import { type Attributes, own, same } from '../values.js'
import { baseOf, type Entry, fire, isClaimed, type Stored, visible } from './entry.js'

/** What one transaction does to one record. */
export interface Step {
  entry: Entry
  record: Stored
  before: Attributes | undefined
  after: Attributes | undefined
  cause?: Change['cause']
  /** The callbacks that it fires, without their `before:` or `after:`. */
  events: string[]
  changes?: Attributes
}

/** Compares what an entry shows with what it should show. Changes nothing. */
export function plan(entry: Entry): Step | undefined {
  const { shown: before, record } = entry
  const after = visible(entry)
  const step: Step = { entry, record, before, after, events: [] }
  if (after) {
    step.events = [before ? 'update' : 'create', 'createOrUpdate']
    if (!before) return step
    const changed = Object.keys({ ...before, ...after }).filter((name) => !same(own(before, name), own(after, name)))
    step.changes = Object.fromEntries(changed.map((name) => [name, [own(before, name), own(after, name)]]))
    return changed.length ? step : undefined
  }
  // A pending removal may yet be refused.
  step.cause = baseOf(entry) ? 'hidden' : entry.cause
  // Leaving a query is not a destroy, but a page that draws followed records by callback must take a hidden one down.
  if (step.cause === 'destroyed' || (step.cause === 'hidden' && (isClaimed(entry) || entry.kept)))
    step.events = ['destroy']
  return before && step
}

/** Returns whether the step may have changed which records are related. */
export function take({ entry, record, before, after }: Step): boolean {
  const { table } = entry
  const moved = before?.id !== after?.id
  if (before && moved) delete table.all[`${before.id}`]
  if (after) {
    table.all[`${after.id}`] = record
    record.attributes = after
  }
  entry.shown = after
  return table.reindex(record, before, after) || moved
}

/** Notes whether an entry has unconfirmed writes, and returns whether that has changed. */
export function confirm(entry: Entry): boolean {
  const before = entry.unconfirmed
  entry.unconfirmed = entry.writes.some((write) => !write.replied && !write.landed)
  return entry.unconfirmed !== before
}

export function fireStep(phase: string, { entry, record, events, changes }: Step): void {
  const idle = record.changes
  record.changes = changes ?? idle
  for (const event of events) fire(entry, `${phase}:${event}`)
  record.changes = idle
}
