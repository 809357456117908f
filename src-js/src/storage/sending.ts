import type { Http, HttpFailure } from '../connection/http.js'
import { around } from '../extend.js'
import type { Parts } from '../parts.js'
import type { Connection } from '../types/client.js'
import type { Journal } from './journal.js'
import type { Saver } from './saver.js'

/**
 * Stores each write before it is sent, with the time of its first request. The server forgets its receipts after a
 * while, and refuses a write that is older, since that may have been applied already.
 */
export function storeBeforeSending(
  { outbox, session, viewer }: Parts,
  connection: Connection,
  journal: Journal,
  saver: Saver,
  started: Promise<void>,
): void {
  const seemsOffline = () => connection.state.status !== 'connected' || globalThis.navigator?.onLine === false

  function withAge(http: Http, sentAt: number): Http {
    // A clock that was set back leaves the age unknown, and then the larger guess is the safe one.
    const age = `${Math.round(Math.abs(Date.now() - sentAt))}`
    const headers = viewer.legacy ? {} : { 'LiveRecord-Client': session.name, 'LiveRecord-Age': age }
    return {
      ...http,
      authorized: (method, route, call) =>
        http.authorized(method, route, { ...call, headers: { ...call.headers, ...headers } }),
    }
  }

  around(outbox, 'add', (add) => (write) => {
    add(write)
    // A transaction's writes are gathered, and come here as one.
    if (!outbox.queue.has(write)) return
    journal.add(write)
    saver.now()
  })

  around(outbox, 'deliver', (deliver) => async (http, _, write, signal) => {
    const { reorderings } = journal
    await started
    const kept = journal.of(write)
    if (!kept) return deliver(http, viewer, write, signal)
    const isFirst = kept.sentAt === undefined
    // A request that fails may still have arrived. A harmless one goes first, so that a write does not age offline.
    if (isFirst && viewer.tag && seemsOffline()) {
      try {
        await http.authorized('POST', 'viewer', { body: {}, signal })
      } catch (error) {
        viewer.decide()
        return { failure: { ...Object(error), message: Object(error).message, verdict: undefined } as HttpFailure }
      }
    }
    const [author, state] = [write.author.tag, connection.state]
    const sentAt = kept.sentAt ?? Date.now()
    kept.sentAt = sentAt
    await saver.now()

    // After any news meanwhile, the outbox has to choose again.
    const isStillDue =
      reorderings === journal.reorderings &&
      author === write.author.tag &&
      !signal.aborted &&
      (state === connection.state || connection.state.status !== 'disconnected')
    kept.started ||= isStillDue
    const answer = isStillDue ? await deliver(withAge(http, sentAt), viewer, write, signal) : {}
    if (isFirst && !answer.reply && !answer.failure) {
      kept.sentAt = undefined
      saver.now()
    }
    return answer
  })
}
