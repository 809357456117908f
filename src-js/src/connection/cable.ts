import { guardedEach, type Report } from '../listeners.js'
import type { ChannelCallbacks, ChannelSubscription, ClientOptions, Subscriptions } from '../types/client.js'
import { createDialer, type Frame } from './dialer.js'
import type { Http } from './http.js'
import type { Status } from './status.js'

/** Channels over one connection: the client's own, or an Action Cable consumer's. */
export interface Cable extends Subscriptions {
  connect(): void
  disconnect(reason?: string, message?: string): void
}

interface Member {
  identifier: string
  callbacks: ChannelCallbacks
  /** Undefined until the first confirmation, and false while that is lost. */
  confirmed?: boolean
}

/** Speaks Action Cable. It connects when the first channel is asked for. */
export function createCable(
  options: ClientOptions,
  http: Http,
  status: Status,
  report: Report,
  resolveIds: <T>(value: T) => T,
): Cable {
  const members = new Set<Member>()
  const command = (command: string, identifier: string, data?: string): boolean =>
    dialer.send({ command, identifier, data })
  const each = (action: (member: Member) => void) => guardedEach(report, members, action)

  function deliver(member: Member, { type, message }: Frame) {
    if (!type) {
      member.callbacks.received?.(message)
    } else if (type === 'reject_subscription') {
      members.delete(member)
      member.callbacks.rejected?.()
    } else if (type === 'confirm_subscription' && !member.confirmed) {
      const reconnected = member.confirmed === false
      member.confirmed = true
      member.callbacks.connected?.({ reconnected })
    }
  }

  const dialer = createDialer(options, http, status, {
    opened() {
      for (const identifier of new Set([...members].map((member) => member.identifier)))
        command('subscribe', identifier)
    },
    received: (frame) => each((member) => member.identifier === frame.identifier && deliver(member, frame)),
    lost: (willAttemptReconnect) =>
      each((member) => {
        if (!member.confirmed) return
        member.confirmed = false
        member.callbacks.disconnected?.({ willAttemptReconnect })
      }),
  })

  return {
    ...dialer,
    create(channel, callbacks) {
      const identifier = JSON.stringify(typeof channel === 'string' ? { channel } : resolveIds(channel))
      const send = (data: object) =>
        members.has(member) && command('message', identifier, JSON.stringify(resolveIds(data)))
      const subscription = {
        send,
        perform: (action, data) => send({ ...data, action }),
        unsubscribe() {
          if (members.delete(member) && ![...members].some((other) => other.identifier === identifier)) {
            command('unsubscribe', identifier)
          }
        },
        ...callbacks,
      } as ChannelSubscription & NonNullable<typeof callbacks>
      const member: Member = { identifier, callbacks: subscription }
      members.add(member)
      command('subscribe', identifier)
      if (status.state.status === 'idle') dialer.connect()
      return subscription
    },
  }
}
