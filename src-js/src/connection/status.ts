import { LiveRecordError } from '../error.js'
import { observable, type Report } from '../listeners.js'
import type { Connection, ConnectionState } from '../types/client.js'
import { same, toWire } from '../values.js'

export interface Status extends Connection {
  /** The reason of a `failure` is also reported, once until the client has connected or is told to connect. */
  set(state: ConnectionState, failure?: boolean): void
}

/** The reasons with which the server ends a connection because its viewer has lost the right to it. */
export const isSignOut = (reason?: string): boolean => reason === 'unauthorized' || reason === 'remote'

export function createStatus(report: Report): Status {
  let state: ConnectionState = { status: 'idle' }
  let reported: string | undefined
  const [listening, emit] = observable(report, () => state)
  return {
    ...listening,
    get state() {
      return state
    },
    set(next, failure) {
      const { reason, message } = next
      const isNew = failure && reason && reason !== reported
      if (isNew || /^connect/.test(next.status)) reported = reason
      // Without the members that are undefined, and in one order, so that equal states are equal.
      if (!same(state, toWire(next))) {
        state = toWire(next)
        emit()
      }
      if (isNew) report(new LiveRecordError(reason, message))
    },
  }
}
