import { noop } from '../values.js'
import type { Http, Token } from './http.js'

/** Carries frames, by socket or by polling, until its signal aborts. */
export interface Line {
  signal: AbortSignal
  token: Token
  received(frame: string): void
  failed(error: unknown): void
}

export type Send = (frame: string) => void

const CLOSED = 'the connection closed'

export function openSocket(socket: WebSocket, { signal, received, failed }: Line): Send {
  socket.onmessage = (event) => received(event.data)
  // A browser gives no reason, but the `ws` package does.
  socket.onerror = (event) => failed((event as ErrorEvent | undefined)?.message || CLOSED)
  // A server may cut off a message that is far too large before the library can say so. Sending it again cannot help.
  socket.onclose = ({ code }) =>
    code === 1009 ? received('{"type":"disconnect","reason":"limit_exceeded"}') : failed(CLOSED)
  signal.onabort = () => socket.close()
  return (frame) => socket.send(frame)
}

/** `route` is that of a poll connection that the server has just opened. */
export function openPoll(route: string, http: Http, { signal, token, received, failed }: Line): Send {
  const post = <T>(route: string, body: object) => http.call<T>('POST', route, { body, token, signal })
  // A later 401 means that the token ran out, which a new connection mends, so the error's code is not passed on.
  const lost = () => failed(CLOSED)
  signal.onabort = () => http.call('DELETE', route, { token, signal: AbortSignal.timeout(2000) }).catch(noop)

  const receive = async () => {
    for (let count = 0; !signal.aborted; ) {
      const answer = await post<{ frames: string[]; closed?: boolean }>(`${route}/receive`, { received: count })
      count += answer.frames.length
      for (const frame of answer.frames) received(frame)
      if (answer.closed) return
    }
  }

  let sending: Promise<unknown> = Promise.resolve()
  receive().then(lost, lost)
  return (frame) => {
    sending = sending.then(() => post(`${route}/send`, { frames: [frame] })).catch(lost)
  }
}
