import type { LiveRecordError } from '../error.js'
import { follow } from '../model/follow.js'
import type { Table } from '../store/table.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'
import { afterRemount, onAnyChange, stable } from './changes.js'
import { Rows } from './rows.js'

export const NO_RECORD = {
  record: undefined as Attributes | undefined,
  loading: true,
  error: undefined as LiveRecordError | undefined,
}

/** One record, followed by id for as long as something subscribes. */
export function recordView(table: Table, id: Id | null | undefined) {
  const { store } = table
  const rows = new Rows([])
  let state = NO_RECORD
  let answered = id === null || id === undefined
  let error: LiveRecordError | undefined

  return {
    read() {
      const stored = id === null || id === undefined ? undefined : table.all[id]
      state = stable(state, { record: stored && rows.of(stored), loading: !answered && !stored, error })
      return state
    },
    subscribe(changed: () => void) {
      if (id === null || id === undefined) return () => {}
      const stop = onAnyChange(store, changed)
      const release = follow(table, id, (_, refusal) => {
        answered = true
        error = refusal
        changed()
      })
      return () => {
        stop()
        afterRemount(store, release)
      }
    },
  }
}
