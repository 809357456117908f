import { LiveRecordError } from '../error.js'
import type { ClientOptions } from '../types/client.js'
import { routeAddress, socketAddress } from './address.js'

export type Token = string | null | undefined

export interface Call {
  body?: unknown
  token?: Token
  headers?: Record<string, string>
  signal?: AbortSignal
}

/** The library's HTTP routes. */
export class Http {
  url: string | undefined
  readonly #options: ClientOptions

  constructor(options: ClientOptions) {
    this.#options = options
    this.url = options.url
  }

  get address(): string {
    try {
      return socketAddress(this.url ?? 'live-record/cable', globalThis.document?.baseURI)
    } catch {
      throw new LiveRecordError('bad_request', `The url is ${this.url}, not like ws://host/live-record/cable`)
    }
  }

  fetch(url: string, init: RequestInit): Promise<Response> {
    return (this.#options.fetch ?? fetch)(url, init)
  }

  /** Throws a `LiveRecordError` for a refusal, and any other error where trying again may help. */
  async call<T>(method: string, route: string, { body, token, headers, signal }: Call): Promise<T> {
    const response = await this.fetch(routeAddress(this.address, route), {
      method,
      signal,
      body: JSON.stringify(body),
      credentials: token ? 'same-origin' : 'include',
      headers: { 'Content-Type': 'application/json', ...(token && { Authorization: `Bearer ${token}` }), ...headers },
    })
    const { status } = response
    const text = await response.text()
    const message = `${method} ${route} answered ${status}`
    let error: LiveRecordError | undefined
    try {
      const answer = JSON.parse(status === 204 ? '{}' : text)
      if (response.ok) return answer
      error = answer.error
    } catch {
      // A page from a proxy or the container: the status has to do.
    }
    if (status > 500 || status === 429) throw new Error(message)
    const code = status === 401 ? 'unauthorized' : status === 403 ? 'forbidden' : 'server_error'
    throw new LiveRecordError(error?.code ?? code, error?.message ?? message, error?.fields)
  }
}
