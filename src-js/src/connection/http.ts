import { LiveRecordError } from '../error.js'
import type { ClientOptions } from '../types/client.js'
import type { Untyped } from '../types/schema.js'
import { messageOf } from '../values.js'
import { withDeadline } from './deadline.js'

export type Token = string | null | undefined

export interface Call {
  body?: unknown
  token?: Token
  headers?: Record<string, string | undefined>
  signal?: AbortSignal
  /** How many times the usual wait the call may take. */
  patience?: number
}

/** A failed call. It has a `status` if there was an answer, which may be a proxy's or the application server's. */
export interface HttpFailure extends Partial<LiveRecordError> {
  status?: number
  /** The answer, if it has the form of the library's errors. */
  body?: Untyped
  /** The `LiveRecord-Verdict` header, which only the library's last word on a write has. */
  verdict?: string | null
}

const WAIT = 30_000
const LARGE_BODY = 1_000_000

export type Http = ReturnType<typeof createHttp>

/** The library's HTTP routes, which lie beside the socket. */
export function createHttp(options: ClientOptions) {
  let url: string | undefined
  let base: string | undefined

  /** The page's address is read now, because a router may change it later. */
  function pointAt(target: string | undefined) {
    url = target
    base = globalThis.document?.baseURI
  }

  /** The socket's absolute address. The url may be relative, and HTTP or WebSocket. */
  function address(): string {
    try {
      return new URL(url ?? 'live-record/cable', base).href.replace(/^http/, 'ws')
    } catch {
      throw new LiveRecordError('bad_request', `The url is ${url}, not like ws://host/live-record/cable`)
    }
  }

  const send = (url: string, init: RequestInit) => (options.fetch ?? fetch)(url, init)

  const token = (signal?: AbortSignal): Promise<Token> =>
    withDeadline(WAIT, signal, async () => options.token?.()).catch((error) => {
      throw new LiveRecordError('token_failed', `the token function failed: ${messageOf(error)}`)
    })

  /** Resolves to the JSON of a success, and rejects with an `HttpFailure` otherwise. */
  function call<T>(method: string, route: string, { body, token, headers, signal, patience = 1 }: Call): Promise<T> {
    // Each character of a body adds to the wait, so that an upload can finish on a line of 64 kbit/s.
    const CHARACTERS_PER_MILLISECOND = 8
    const sent: string | undefined = JSON.stringify(body)
    return withDeadline(
      patience * (WAIT + (sent?.length ?? 0) / CHARACTERS_PER_MILLISECOND),
      signal,
      async (signal) => {
        // A server cuts off an upload that is too large, which looks like a broken line. Asked first, it can say so.
        if (sent && sent.length > LARGE_BODY)
          await call('POST', `size/${new Blob([sent]).size}`, { body: {}, token, signal }).catch((failure) => {
            if (failure.verdict) throw failure
          })
        const response = await send(new URL(route, address().replace(/^ws/, 'http')).href, {
          method,
          signal,
          body: sent,
          credentials: token ? 'same-origin' : 'include',
          headers: {
            'Content-Type': 'application/json',
            ...(token && { Authorization: `Bearer ${token}` }),
            ...headers,
          },
        })
        const { status } = response
        const text = await response.text()
        let body: Untyped | undefined
        try {
          const answer = JSON.parse(status === 204 ? '{}' : text)
          if (response.ok) return answer
          if (answer.error.code.trim()) body = answer
        } catch {
          // It is a page from a proxy or the application server, so the status has to do.
        }
        const {
          code = status === 401 ? 'unauthorized' : status === 403 ? 'forbidden' : 'server_error',
          message = `${method} ${route} answered ${status}`,
          fields,
        } = body?.error ?? {}
        const verdict = response.headers?.get('LiveRecord-Verdict')
        throw Object.assign(new LiveRecordError(code, message, fields), { status, body, verdict })
      },
    )
  }

  /** A call with a fresh token. */
  const authorized = async <T>(method: string, route: string, details: Call) =>
    call<T>(method, route, { ...details, token: await token(details.signal) })

  pointAt(options.url)
  return { pointAt, address, fetch: send, token, call, authorized }
}
