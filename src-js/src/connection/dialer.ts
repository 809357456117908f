import type { ClientOptions, ConnectionState } from '../types/client.js'
import { messageOf } from '../values.js'
import type { Http, HttpFailure } from './http.js'
import { backOff, createMonitor, type Monitor, onWake } from './monitor.js'
import { isSignOut, type Status } from './status.js'
import { type Line, openPoll, openSocket, type Send } from './transport.js'

export interface Frame {
  type?: string
  identifier?: string
  message?: string
  reason?: string
  reconnect?: boolean
}

export interface DialerEvents {
  opened(): void
  received(frame: Frame): void
  lost(willAttemptReconnect: boolean): void
}

export interface Dialer {
  send(command: object): boolean
  connect(): void
  disconnect(reason?: string, message?: string): void
}

interface Attempt extends Monitor {
  polling: boolean
  send?: Send
}

interface PollOpening {
  id: string
  socketRefusal?: string
}

type Failure = Pick<ConnectionState, 'reason' | 'message'>

/** Keeps one connection up: the socket where it opens, long polling where it does not. */
export function createDialer(options: ClientOptions, http: Http, status: Status, events: DialerEvents): Dialer {
  // Polls would lack the credentials that a socket class of the application's adds, unless it gives a fetch too.
  const { fallback = options.fetch || !options.WebSocket } = options
  const socketClass = () => options.WebSocket ?? (globalThis.WebSocket as typeof WebSocket | undefined)
  /** The attempt that was welcomed. While it polls, `trying` may be a socket that would replace it. */
  let current: Attempt | undefined
  let trying: Attempt | undefined
  let failures = 0
  /** Attempts that got no answer in time since the last welcome. */
  let unanswered = 0
  let probes = 0
  /** Why the client polls. It is kept until a socket opens. */
  let socketFailure: Failure | undefined
  let timer: ReturnType<typeof setTimeout> | undefined
  let stopWaking: (() => void) | undefined

  function disconnect(reason?: string, message?: string) {
    stopWaking?.()
    stopWaking = undefined
    // Being signed out or sent away while connected is no failure to connect.
    const expected = reason === 'closed' || (current && isSignOut(reason))
    hangUp(undefined, { status: 'disconnected', reason, message }, !expected)
  }

  function wake() {
    const attempt = current ?? trying
    if (!attempt || attempt.isStale()) hangUp(dial, attempt ? { status: 'reconnecting' } : status.state)
  }

  function retry(reason?: string, message?: string) {
    hangUp(() => (timer = setTimeout(dial, backOff(failures++))), { status: 'reconnecting', reason, message }, !current)
  }

  /** Tells the application last, because its callbacks may connect or disconnect in turn. */
  function hangUp(next: (() => void) | undefined, state: ConnectionState, failure?: boolean) {
    const ended = current
    clearTimeout(timer)
    current?.end()
    trying?.end()
    current = trying = undefined
    probes = 0
    next?.()
    status.set(state, failure)
    if (ended) events.lost(!!next)
  }

  /** Starts soon, since the socket may have failed only because the server was not up yet. */
  function probeLater() {
    if (socketClass()) timer = setTimeout(dial, backOff(2 * probes++, 30))
  }

  function dial(polling = !socketClass()) {
    const Socket = socketClass()
    const abort = new AbortController()
    const { signal } = abort
    let pings = 0
    const failed = (error: unknown) => signal.aborted || onFailure(attempt, error)
    const attempt: Attempt = {
      polling,
      ...createMonitor(unanswered, abort, () => {
        if (!current) unanswered++
        failed('no answer in time')
      }),
    }
    const received = (text: string) => {
      if (signal.aborted) return
      attempt.heard()
      let frame: Frame
      try {
        frame = { ...JSON.parse(text) }
      } catch (error) {
        return failed(error)
      }
      // A welcome proves little: a server may greet each connection and then drop it.
      if (frame.type === 'ping' && ++pings > 1) failures = 0
      return onFrame(attempt, frame)
    }
    const open = async () => {
      const token = await http.token(signal)
      const line: Line = { signal, token, received, failed }
      if (Socket && !polling) {
        const protocols = ['actioncable-v1-json']
        // A socket cannot carry a header, so a token is exchanged for a ticket.
        if (token) {
          const { ticket } = await http.call<{ ticket: string }>('POST', 'ticket', { body: {}, token, signal })
          protocols.push(`liverecord-ticket.${ticket}`)
        }
        if (!signal.aborted) attempt.send = openSocket(new Socket(http.address(), protocols) as WebSocket, line)
      } else {
        // A script cannot see why its socket did not open, so the server says here if the origin is the cause.
        const { id, socketRefusal: message } = await http.call<PollOpening>('POST', 'poll', { body: {}, token, signal })
        if (Socket && message) socketFailure = { reason: 'forbidden', message }
        attempt.send = openPoll(`poll/${id}`, http, line)
      }
    }
    trying = attempt
    open().catch(failed)
  }

  function onFrame(attempt: Attempt, frame: Frame) {
    if (frame.type === 'welcome') {
      const replaced = current
      current = attempt
      trying = undefined
      unanswered = 0
      if (attempt.polling) probeLater()
      else socketFailure = undefined
      replaced?.end()
      if (replaced) events.lost(true)
      if (current === attempt) events.opened()
      if (current === attempt) {
        status.set(
          { status: 'connected', transport: attempt.polling ? 'polling' : 'websocket', ...socketFailure },
          true,
        )
      }
    } else if (frame.type === 'disconnect') {
      if (current && current !== attempt) onFailure(attempt, frame)
      else if (frame.reconnect) retry(frame.reason, frame.message)
      else disconnect(frame.reason ?? 'remote', frame.message)
    } else if (attempt === current) {
      events.received(frame)
    }
  }

  function onFailure(attempt: Attempt, error: unknown) {
    const { code, body }: HttpFailure = Object(error)
    const message = messageOf(error)
    // A browser hides why a socket failed, and any answer from another origin, so these two causes look like no answer.
    const explain = () =>
      `Cannot connect to ${http.address()}: ${message}. Check that a proxy passes Upgrade on, and liverecord.allowed-origins.`
    attempt.end()
    if (attempt === current) {
      retry('connection_lost')
    } else if (current) {
      trying = undefined
      // One socket may fail because the server was just starting. After this many more, something is in their way.
      const PROBES_BEFORE_REPORT = 2
      if (probes >= PROBES_BEFORE_REPORT) socketFailure ??= { reason: 'socket_blocked', message: explain() }
      probeLater()
      status.set({ ...status.state, ...socketFailure }, true)
    } else if (code === 'unauthorized' || code === 'bad_request') {
      disconnect(code, message)
    } else if (code === 'token_failed' || (body && code === 'forbidden')) {
      retry(code, message)
    } else if (!attempt.polling && fallback) {
      dial(true)
    } else {
      retry('unreachable', explain())
    }
  }

  return {
    send(command) {
      current?.send?.(JSON.stringify(command))
      return !!current
    },
    connect() {
      failures = 0
      stopWaking ??= onWake(wake)
      hangUp(dial, { status: 'connecting' })
    },
    disconnect,
  }
}
