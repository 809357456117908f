import { Listeners, type Report } from '../listeners.js'
import type { Connection, ConnectionState } from '../types/client.js'
import { same } from '../values.js'

export interface Status extends Connection {
  set(state: ConnectionState): void
}

export function createStatus(report: Report): Status {
  const listeners = new Listeners<void>(report)
  let state: ConnectionState = { status: 'idle' }
  // Listeners read the state when their turn comes, since an earlier one may have changed it.
  const onChange: Connection['onChange'] = (listener) => listeners.add(() => listener(state))
  return {
    get state() {
      return state
    },
    onChange,
    subscribe(listener) {
      listener(state)
      return onChange(listener)
    },
    set(next) {
      if (same(state, next)) return
      state = next
      listeners.emit()
    },
  }
}
