import { LiveRecordError } from '../error.js'
import { asOneCommit, onApplied, withoutCommit } from '../extend.js'
import { Outcome } from '../outcome.js'
import type { Parts } from '../parts.js'
import type { Operation } from '../sync/batch.js'
import type { Session, Source } from '../sync/session.js'
import { noop } from '../values.js'
import type { Write } from '../writes/write.js'
import type { Gathering } from './gather.js'
import { gathererOf } from './transactions.js'

/** Whether an operation of the server's may be the real form of a change that is shown in advance. */
function isAbout([name, model, first, second]: Operation, { method, entry }: Write): boolean {
  if (model !== entry.table.name) return false
  if (method === 'POST') return name === 'put'
  const id = /^(put|patch)$/.test(name) ? second.id : /^(destroy|hide|release)$/.test(name) ? first : undefined
  return `${id}` === `${entry.id}`
}

/**
 * Calls `reached` within a commit that contains all that the database has committed by now. The server answers a new
 * query in such a commit, so this opens an empty one. Returns a function that stops the wait.
 */
function catchUp(session: Session, model: string, reached: () => void): () => void {
  const source: Source = {
    sid: ++session.lastSid,
    active: true,
    open: () => [['open', source.sid, { kind: 'query', model, limit: 0, count: false }]],
    apply: ([name]) => name === 'ready' && reached(),
    fail: reached,
    empty: reached,
  }
  session.review(source)
  return () => {
    if (!source.active) return
    source.active = false
    session.review(source)
  }
}

/** The server names the request in the commit that has its change. Failing that, a commit after its answer has it. */
export async function optimistic<T>(
  parts: Parts,
  change: () => unknown,
  request: (headers: Record<string, string>) => Promise<T>,
): Promise<T> {
  const { store, session } = parts
  const outcome = new Outcome()
  const gathering: Gathering = { kind: 'optimistic', writes: [], outcome: outcome.promise }
  const { writes } = gathering
  let stopListening = noop
  let stopCatchingUp = noop

  function drop() {
    stopListening()
    stopCatchingUp()
    const gone = new LiveRecordError('not_found', 'This write names a record that client.optimistic only showed')
    withoutCommit(store, () => {
      for (const write of writes.splice(0)) write.refused(gone)
    })
  }

  function fail(error: unknown) {
    asOneCommit(store, drop)
    outcome.settle(error as Error)
  }

  try {
    asOneCommit(store, () => gathererOf(parts).run(gathering, change))
    const key = writes[0]?.key
    // One request may commit several times, and only the commit that touches these records replaces the change.
    stopListening = onApplied(parts, (transaction) => {
      const isOwn = transaction.some(([name, subject]) => name === 'committed' && subject === key)
      if (isOwn && transaction.some((operation) => writes.some((write) => isAbout(operation, write)))) drop()
    })
    const answer = await request(key ? { 'LiveRecord-Request': key } : {})
    const [shown] = writes
    // A fetch resolves whatever the status.
    const { ok, status } = Object(answer)
    if (ok === false) fail(new LiveRecordError('request_failed', `The request was answered with ${status}`))
    else if (shown) stopCatchingUp = catchUp(session, shown.entry.table.name, drop)
    else stopListening()
    if (outcome.pending) outcome.settle()
    return answer
  } catch (error) {
    fail(error)
    throw error
  }
}
