import type { Http, HttpFailure } from '../connection/http.js'
import { backOff } from '../connection/monitor.js'
import type { Status } from '../connection/status.js'
import type { Viewer } from '../connection/viewer.js'
import { LiveRecordError } from '../error.js'
import type { Report } from '../listeners.js'
import { leavesOf, messageOf, noop } from '../values.js'
import { deliver } from './courier.js'
import type { Reply, Write } from './write.js'

/** A write is stalled after this many quick failures, which with back-off take about ten seconds. */
const STRIKES = 6

const isStalled = (write: Write) => write.strikes >= STRIKES

/** A write passes an earlier one only if it does not need that, and if that cannot land on top of it. */
function mayOvertake(write: Write, earlier: Write): boolean {
  const { method, entry } = earlier
  if (earlier.author.tag !== write.author.tag) return true
  if (entry !== write.entry) return method !== 'POST' || !leavesOf(write.body).includes(entry.id)
  return (
    method === 'PATCH' && write.method !== 'POST' && isStalled(earlier) && !earlier.mayBeRunning && !earlier.request
  )
}

export type Outbox = ReturnType<typeof createOutbox>

/**
 * Sends writes one at a time, in order, and repeats each under the same key until the library has given its verdict.
 * Two kinds are passed over: those whose author is away, and those that keep failing while the server is up. These
 * stalled ones are repeated beside the others.
 */
export function createOutbox(http: Http, viewer: Viewer, status: Status, report: Report) {
  /** The writes that have no verdict yet, in order. */
  const queue = new Set<Write>()
  const closed = new AbortController()
  let askTimer: ReturnType<typeof setTimeout> | undefined

  const isPaused = () => status.state.status === 'disconnected' && !status.state.reason
  const isAway = ({ author }: Write) =>
    !viewer.legacy && author !== viewer.undecided && viewer.caller !== undefined && viewer.caller !== author.tag
  const ask = <T>(route: string, headers?: Record<string, string>) =>
    http.authorized<T>('POST', route, { body: {}, headers, signal: closed.signal })

  function wake(write: Write) {
    clearTimeout(write.timer)
    write.timer = undefined
  }

  /** Returns whether it was still waiting. */
  function remove(write: Write): boolean {
    write.request?.abort()
    wake(write)
    return queue.delete(write)
  }

  /** Whether a later write of the record may have been applied already. This one would then land on top of it. */
  const isOvertaken = (write: Write, place: number) =>
    [...queue].some(
      (later, at) => at > place && later.entry === write.entry && !isAway(later) && (later.request || later.failures),
    )

  /** Sends what can be sent now. */
  function next() {
    const { reason } = status.state
    if (reason === 'closed') {
      closed.abort()
      clearTimeout(askTimer)
      for (const write of queue) if (remove(write)) write.refused(new LiveRecordError(reason))
    }
    if (isPaused()) return
    const passed: Write[] = []
    for (const write of queue) {
      if (isAway(write)) {
        awaitAuthor()
      } else if (passed.every((earlier) => outbox.mayOvertake(write, earlier))) {
        if (!write.timer && !write.request && !(isStalled(write) && isOvertaken(write, passed.length))) attempt(write)
        if (!isStalled(write)) return
      }
      passed.push(write)
    }
  }

  async function attempt(write: Write) {
    write.request = new AbortController()
    const { reply, failure } = await outbox.deliver(http, viewer, write, write.request.signal)
    write.request = undefined
    if (reply) accept(write, reply)
    else if (failure?.verdict && failure.body) remove(write) && write.refused(failure as LiveRecordError)
    else if (failure && queue.has(write)) retry(write, failure)
    next()
  }

  function accept(write: Write, reply: Reply) {
    if (remove(write)) write.accepted(reply)
  }

  function retry(write: Write, failure: HttpFailure) {
    const { code, body, status: answer } = failure
    // A database that is away, a bad token and a refused origin stop every write alike, so the order must hold.
    const stopsAll = code === 'token_failed' || (body && /401|403|503/.test(`${answer}`))
    const MOST_PATIENCE = 16
    if (code === 'timeout' && write.patience < MOST_PATIENCE) write.patience *= 2
    write.mayBeRunning = code === 'timeout' || answer === 504
    const connected = status.state.status === 'connected'
    if (connected && !stopsAll) write.strikes += write.mayBeRunning || answer === 413 ? 3 : 1
    write.timer = setTimeout(
      () => {
        wake(write)
        next()
      },
      backOff(write.failures++, isStalled(write) ? 24 : 8),
    )
    // While the client is not connected, the connection's state says what is wrong.
    if (connected && !write.reported && (stopsAll ? write.failures > STRIKES : isStalled(write))) {
      write.reported = true
      report(
        new LiveRecordError(
          'write_stalled',
          `A write to ${write.entry.table.name} keeps failing: ${messageOf(failure)}`,
        ),
      )
    }
  }

  /** Someone may sign in where this page cannot see it, so it keeps asking who is there. */
  function awaitAuthor() {
    askTimer ??= setTimeout(async () => {
      const answeredAs = viewer.expect()
      if (!isPaused())
        await ask<{ viewer?: string }>('viewer')
          .then(({ viewer }) => viewer && answeredAs(viewer))
          .catch(noop)
      askTimer = undefined
      next()
    }, backOff(3))
  }

  /** Asks whether a write has been applied, and takes a yes for its reply. Rejects if there is no answer. */
  async function inquire(write: Write) {
    const reply = await ask<Reply>(`receipt/${write.entry.table.name}`, { 'Idempotency-Key': write.key })
    if (reply.record !== undefined) accept(write, reply)
    next()
  }

  status.onChange((state) => {
    if (state.status === 'reconnecting') return
    queue.forEach(wake)
    next()
  })
  // Transactions and storage wrap `add`, `deliver`, `mayOvertake` and `inquire`.
  const outbox = {
    queue,
    add(write: Write) {
      queue.add(write)
      next()
    },
    next,
    remove,
    inquire,
    deliver,
    mayOvertake,
  }
  return outbox
}
