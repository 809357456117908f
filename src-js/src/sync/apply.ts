import { LiveRecordError } from '../error.js'
import type { Store } from '../store/store.js'
import type { Id } from '../types/schema.js'
import type { Operation } from './batch.js'
import { receive, release, withdraw } from './replica.js'
import type { Session } from './session.js'

/** Links come first and answers last, so that each finds the records as the whole commit leaves them. */
const pass = ([name]: Operation) => (name === 'wrote' ? 0 : /followed$|^ready|^error/.test(name) ? 2 : 1)

export function applyTransaction(store: Store, session: Session, transaction: Operation[]): void {
  for (const turn of [0, 1, 2]) for (const next of transaction) if (pass(next) === turn) apply(store, session, next)
}

function apply(store: Store, { follows, writes, sources, feedModels }: Session, operation: Operation): void {
  const [name, subject, first, second, third] = operation
  const entry = (id: Id) => store.table(subject).entry(id)
  const source = sources.get(subject)
  if (name === 'put' || name === 'patch') {
    receive(store, subject, first, second, name === 'put')
  } else if (name === 'destroy' || name === 'hide') {
    withdraw(store, entry(first), name === 'destroy')
  } else if (name === 'release') {
    release(store, entry(first))
  } else if (name === 'followed' || name === 'unfollowed') {
    const refusal = name === 'followed' ? undefined : new LiveRecordError(second, third)
    for (const id of first) follows.answered(entry(id), refusal)
  } else if (name === 'wrote') {
    writes.wrote(subject, second)
  } else if (name === 'error') {
    source?.fail(new LiveRecordError(first, second))
  } else if (name === 'match') {
    const model = feedModels.get(subject)
    if (source?.active) source.apply(operation)
    if (model) for (const id of first) follows.matched(store.table(model).entry(id), !!source?.active)
  } else {
    // The rest are a subscription's, which ignores those that it does not know.
    source?.apply(operation)
  }
}
