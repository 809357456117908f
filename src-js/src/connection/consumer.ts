import type { ChannelCallbacks, Consumer } from '../types/client.js'
import type { Cable } from './cable.js'
import type { Status } from './status.js'

/** Borrows an Action Cable consumer, which reconnects by itself. Only its subscriptions show how it is doing. */
export function borrowCable(consumer: Consumer, status: Status): Cable {
  return {
    connect() {
      status.set({ status: 'connecting' })
      consumer.connect()
    },
    // The consumer is the application's, and may carry other channels, so it stays open.
    disconnect: (reason, message) => status.set({ status: 'disconnected', ...(reason && { reason, message }) }),
    create(channel, callbacks) {
      const watcher: ChannelCallbacks = {
        connected(details) {
          status.set({ status: 'connected', transport: 'websocket' })
          callbacks?.connected?.call(this, details)
        },
        disconnected(details) {
          const ended = details?.willAttemptReconnect === false
          callbacks?.disconnected?.call(this, details)
          if (status.state.status !== 'disconnected') {
            status.set(ended ? { status: 'disconnected', reason: 'remote' } : { status: 'reconnecting' })
          }
        },
      }
      if (status.state.status === 'idle') status.set({ status: 'connecting' })
      return consumer.subscriptions.create(channel, { ...callbacks, ...watcher }) as never
    },
  }
}
