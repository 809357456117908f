import type { ClientOptions } from '@liverecord/client'
import { answer, REVIEWS, start, tick } from './server.js'

export const DUNE = { id: 1, title: 'Dune', stock: 1 }
export const EMMA = { id: 2, title: 'Emma', stock: 2 }
export const refusal = (code: string) => ({ error: { code, message: `Because ${code}` } })

/** Notes how a write ends, for a test that must see that it has not. */
export function watch(write: Promise<unknown>) {
  const watched = { outcome: 'pending' }
  write.then(
    () => (watched.outcome = 'saved'),
    (error) => (watched.outcome = error.code),
  )
  return watched
}

/** A client that is connected as `viewer`, with one query that shows Dune and Emma. */
export async function signedIn(viewer = 'ann', options: ClientOptions = {}) {
  const world = start(options)
  const { server, Book } = world
  const query = Book.query()
  if (options.token) await (await server.request('POST ticket')).reply(200, { ticket: 't' })
  await server.accept(viewer)
  server.commit(...answer(1, [DUNE, EMMA], 2, REVIEWS))

  /** Lets time pass with the socket alive. */
  async function wait(milliseconds: number) {
    for (let left = milliseconds; left > 0; left -= 500) {
      server.socket.frame({ type: 'ping' })
      await tick(Math.min(left, 500))
    }
  }

  /** Waits out the back-off, and takes the next request with this line. */
  async function next(line: string) {
    await tick()
    for (let waited = 0; waited < 600_000; waited += 100) {
      const at = server.requests.findIndex((request) => request.line === line)
      if (at >= 0) return server.requests.splice(at, 1)[0] as (typeof server.requests)[0]
      await wait(100)
    }
    throw new Error(`There was no ${line}`)
  }

  const [dune, emma] = query.records as (typeof query.records)[0][]
  return { ...world, query, dune, emma, wait, next, titles: () => `${query.records.map((book) => book.title())}` }
}
