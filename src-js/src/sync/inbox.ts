import { getOrAdd } from '../values.js'
import type { Operation } from './batch.js'

/** Holds the server's operations back until a `commit` makes them whole. */
export class Inbox {
  #collected: Operation[] = []
  readonly #stages = new Map<number, Operation[][]>()

  /** Returns the operations of a transaction when this one completes it. */
  add(operation: Operation): Operation[] | undefined {
    const [name, stage] = operation
    if (name === 'unstage') {
      this.#collected = this.#collected.concat(...(this.#stages.get(stage) ?? []))
      this.#stages.delete(stage)
    } else if (name === 'stage' || name === 'commit') {
      const operations = this.#collected.splice(0)
      if (name === 'commit') return operations
      getOrAdd(this.#stages, stage, () => []).push(operations)
    } else {
      this.#collected.push(operation)
    }
  }
}
