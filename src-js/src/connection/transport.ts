import type { ClientOptions } from '../types/client.js'
import { noop } from '../values.js'
import type { Http, Token } from './http.js'

/** Carries frames, by socket or by polling, until its signal aborts. */
export interface Line {
  signal: AbortSignal
  token: Token
  opened(send: (frame: string) => void): void
  received(frame: string): void
  failed(error: unknown): void
}

const CLOSED = 'the connection closed'

export async function openSocket(
  Socket: NonNullable<ClientOptions['WebSocket']>,
  http: Http,
  { signal, token, opened, received, failed }: Line,
): Promise<void> {
  const protocols = ['actioncable-v1-json']
  if (token) {
    const { ticket } = await http.call<{ ticket: string }>('POST', 'ticket', { body: {}, token, signal })
    protocols.push(`liverecord-ticket.${ticket}`)
  }
  if (signal.aborted) return
  const socket = new Socket(http.address(), protocols) as WebSocket
  socket.onmessage = (event) => received(event.data)
  // A browser gives no reason, but the `ws` package does.
  socket.onerror = (event) => failed((event as ErrorEvent | undefined)?.message || CLOSED)
  // A server may cut off a message that is far too large before the library can say so. Sending it again cannot help.
  socket.onclose = ({ code }) =>
    code === 1009 ? received('{"type":"disconnect","reason":"limit_exceeded"}') : failed(CLOSED)
  signal.onabort = () => socket.close()
  opened((frame) => socket.send(frame))
}

/** `route` is that of a poll connection that the server has just opened. */
export function openPoll(route: string, http: Http, { signal, token, opened, received, failed }: Line): void {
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
  opened((frame) => {
    sending = sending.then(() => post(`${route}/send`, { frames: [frame] })).catch(lost)
  })
  receive().then(lost, lost)
}
