import type { ChannelCallbacks, Consumer } from '../types/client.js'
import type { Cable } from './cable.js'
import type { Status } from './status.js'

/** A consumer tells nobody of a failed attempt, so this much silence is taken for one. */
const LONGEST_WAIT = 8000

/** Borrows an Action Cable consumer, which reconnects by itself. Only its subscriptions show how it is doing. */
export function borrowCable(consumer: Consumer, status: Status): Cable {
  let timer: ReturnType<typeof setTimeout> | undefined

  function set(state: Status['state'], failure?: boolean) {
    clearTimeout(timer)
    if (/connecting$/.test(state.status)) {
      const message = `Cannot connect to ${consumer.url}`
      timer = setTimeout(
        () => status.set({ status: 'reconnecting', reason: 'unreachable', message }, true),
        LONGEST_WAIT,
      )
    }
    status.set(state, failure)
  }

  return {
    connect() {
      // A consumer that is connected stays so, and would never report that it has connected.
      if (status.state.status !== 'connected') set({ status: 'connecting' })
      consumer.connect()
    },
    // The consumer is the application's, and may carry other channels, so it stays open.
    disconnect: (reason, message) => set({ status: 'disconnected', reason, message }, reason !== 'closed'),
    create(channel, callbacks) {
      const watcher: ChannelCallbacks = {
        connected(details) {
          set({ status: 'connected', transport: 'websocket' })
          callbacks?.connected?.call(this, details)
        },
        disconnected(details) {
          const ended = details?.willAttemptReconnect === false
          callbacks?.disconnected?.call(this, details)
          if (status.state.status !== 'disconnected') {
            set(ended ? { status: 'disconnected', reason: 'remote' } : { status: 'reconnecting' })
          }
        },
      }
      if (status.state.status === 'idle') set({ status: 'connecting' })
      return consumer.subscriptions.create(channel, { ...callbacks, ...watcher }) as never
    },
  }
}
