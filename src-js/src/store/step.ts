import type { Change } from '../types/client.js'
import { type Attributes, own, same } from '../values.js'
import { type Entry, fire, type Stored } from './entry.js'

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
  /** It may have changed which records are related. Known once the step is taken. */
  relinked?: boolean
}

/** Compares what an entry shows with what it should show. Changes nothing. */
export function plan(entry: Entry): Step | undefined {
  const { shown: before, record } = entry
  const after = entry.visible()
  const step: Step = { entry, record, before, after, events: [] }
  if (after) {
    step.events = [before ? 'update' : 'create', 'createOrUpdate']
    if (!before) return step
    const changed = Object.keys({ ...before, ...after })
      .map((name) => [name, [own(before, name), own(after, name)]] as const)
      .filter(([, values]) => !same(...values))
    step.changes = Object.fromEntries(changed)
    return changed.length ? step : undefined
  }
  // A pending removal may yet be refused.
  step.cause = entry.base ? 'hidden' : entry.cause
  // Leaving a query is not a destroy, but a page that draws followed records by callback must take a hidden one down.
  if (step.cause === 'destroyed' || (step.cause === 'hidden' && (entry.claimed || entry.kept)))
    step.events = ['destroy']
  return before && step
}

export function take(step: Step): void {
  const { entry, record, before, after } = step
  const { table } = entry
  const moved = before?.id !== after?.id
  if (before && moved) delete table.all[`${before.id}`]
  if (after) {
    table.all[`${after.id}`] = record
    record.attributes = after
  }
  entry.shown = after
  step.relinked = table.reindex(record, before, after) || moved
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
