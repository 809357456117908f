import { createHash } from 'node:crypto'

/** Choices that follow from a seed. Each actor has a stream of its own, so that timing does not change them. */
export class Random {
  #seed
  #state

  constructor(seed) {
    this.#seed = seed
    this.#state = createHash('sha256').update(`${seed}`).digest().readUInt32BE() || 1
  }

  fork(name) {
    return new Random(`${this.#seed}/${name}`)
  }

  /** From `low` to `high`, both included. */
  between(low, high) {
    this.#state ^= this.#state << 13
    this.#state ^= this.#state >>> 17
    this.#state ^= this.#state << 5
    return low + Math.floor(((this.#state >>> 0) / 2 ** 32) * (high - low + 1))
  }

  percent(share) {
    return this.between(1, 100) <= share
  }

  pick(list) {
    return list[this.between(0, list.length - 1)]
  }

  shuffled(list) {
    const rest = [...list]
    return list.map(() => rest.splice(this.between(0, rest.length - 1), 1)[0])
  }
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))

/** Repeats each name as often as its weight says. */
export const weighted = (weights) => Object.entries(weights).flatMap(([name, weight]) => times(weight, () => name))
