import type { Id } from '../types/schema.js'
import { leavesOf } from '../values.js'

export type TemporaryIds = ReturnType<typeof createTemporaryIds>

/** The ids that inserted records have until the server gives them theirs. They are kept for the client's life. */
export function createTemporaryIds() {
  /** Those whose insert has no verdict yet. */
  const waiting = new Set<unknown>()
  /** An id that waits, or whose insert was refused, stands for itself. */
  const real = new Map<unknown, Id>()

  /** `value` with the real id in place of each temporary one that has one. It is the same object if there is none. */
  function resolve<T>(value: T): T {
    if (!real.size || !leavesOf(value).some((leaf) => real.has(leaf) && real.get(leaf) !== leaf)) return value
    if (Array.isArray(value)) return value.map(resolve) as T
    return (real.get(value) ??
      Object.fromEntries(Object.entries(value as object).map(([name, part]) => [name, resolve(part)]))) as T
  }

  return {
    waiting,
    real,
    resolve,
    /** Whether this is a temporary id that the server cannot know: its insert waits, or was refused. */
    isUnknown: (value: unknown) => !!value && real.get(value) === value,
    /** Whether a temporary id anywhere in `value` waits for its real one. */
    waits: (value: unknown) => leavesOf(value).some((leaf) => waiting.has(leaf)),
  }
}
