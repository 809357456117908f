import assert from 'node:assert/strict'

export const basic = (name, password = name) => `Basic ${btoa(`${name}:${password}`)}`

/** The running sample, with its `node`, `browser` and perhaps `postgres`. Tests share its data. */
export class Shop {
  #names = 0

  /** A word that no other test uses, by which a test finds its own books. */
  uniqueWord() {
    return `w${++this.#names}x`
  }

  /** `account` is a name, or null for an anonymous caller. A string body is sent as it is. */
  async request(account, method, path, body, headers = {}) {
    const response = await fetch(`${this.node.url}api/${path}`, {
      method,
      headers: {
        ...(account && { Authorization: basic(account) }),
        ...(body !== undefined && { 'Content-Type': 'application/json' }),
        ...headers,
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    })
    const text = await response.text()
    const isJson = text && response.headers.get('Content-Type')?.includes('json')
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text }
  }

  async status(...request) {
    return (await this.request(...request)).status
  }

  /** The body of a request that must succeed. */
  async call(...request) {
    const { status, body } = await this.request(...request)
    assert.ok(status < 300, `${request[1]} ${request[2]} gave ${status}: ${JSON.stringify(body).slice(0, 500)}`)
    return body
  }

  /** Creates one book, or an array of them, as `owner`. */
  add(attributes) {
    return this.call('owner', 'POST', 'books', attributes)
  }

  change(book, attributes) {
    return this.call('owner', 'PATCH', `books/${book.id}`, attributes)
  }
}
