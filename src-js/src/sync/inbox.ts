import { getOrAdd } from '../values.js'
import type { Operation } from './batch.js'

/** Holds the server's operations back until a `commit` makes them whole. */
export class Inbox {
  #collected: Operation[][] = [[]]
  readonly #stages = new Map<number, Operation[][]>()

  /** Returns the operations of a transaction when this one completes it. */
  add(operation: Operation): Operation[] | undefined {
    const [name, stage] = operation
    if (name === 'unstage') {
      this.#collected.push((this.#stages.get(stage) ?? []).flat(), [])
      this.#stages.delete(stage)
    } else if (name === 'stage' || name === 'commit') {
      const operations = this.#collected.flat()
      this.#collected = [[]]
      if (name === 'commit') return operations
      getOrAdd(this.#stages, stage, () => []).push(operations)
    } else {
      this.#collected.at(-1)?.push(operation)
    }
  }
}
