import { getOrAdd } from '../values.js'
import type { Operation } from './batch.js'

/** Takes an operation. Returns those of a transaction when this one completes it. */
export type Inbox = (operation: Operation) => Operation[] | undefined

/** Holds the server's operations back until a `commit` makes them whole. */
export function createInbox(): Inbox {
  let collected: Operation[] = []
  const stages = new Map<number, Operation[][]>()

  return (operation) => {
    const [name, stage] = operation
    if (name === 'unstage') {
      collected = collected.concat(...(stages.get(stage) ?? []))
      stages.delete(stage)
    } else if (name === 'stage') {
      getOrAdd(stages, stage, () => []).push(collected.splice(0))
    } else if (name === 'commit') {
      return collected.splice(0)
    } else {
      collected.push(operation)
    }
  }
}
