import { asOneCommit } from '../extend.js'
import { Outcome } from '../outcome.js'
import type { Parts } from '../parts.js'
import { carryTransactions, createCarrier } from './carrier.js'
import { createGatherer, type Gatherer, type Gathering } from './gather.js'

const gatherers = new WeakMap<Parts, Gatherer>()

/** Prepares a client for transactions when it first needs that. */
export function gathererOf(parts: Parts): Gatherer {
  let gatherer = gatherers.get(parts)
  if (!gatherer) {
    carryTransactions(parts)
    gatherer = createGatherer(parts)
    gatherers.set(parts, gatherer)
  }
  return gatherer
}

export function transaction<T>(parts: Parts, callback: () => T): Promise<Awaited<T>> {
  const { store, outbox } = parts
  const gatherer = gathererOf(parts)
  const outer = gatherer.current()
  const outcome = new Outcome()
  const own: Gathering = { kind: 'transaction', writes: [], outcome: outcome.promise }
  const gathering = outer?.kind === 'transaction' ? outer : own

  function gather() {
    const result = gatherer.run(gathering, callback)
    const [first] = own.writes
    if (first) outbox.add(createCarrier(store, first.key, own.writes, (error) => outcome.settle(error)))
    else outcome.settle()
    return result
  }

  try {
    const result = asOneCommit(store, gather)
    const done = gathering.outcome.then(() => result) as Promise<Awaited<T>>
    if (outer) gatherer.adopt(done)
    return done
  } catch (error) {
    outcome.settle(error as Error)
    // Nobody awaits an inner one, so its failure has to fail the outer callback.
    if (outer) throw error
    return Promise.reject(error)
  }
}
