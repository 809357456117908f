const STEPS_PER_MILLI = 20
const LONGEST_MILLIS = 60_000

/** Milliseconds, too many to keep. */
export class Histogram {
  #counts = new Uint32Array(STEPS_PER_MILLI * LONGEST_MILLIS)
  #total = 0

  /** @param {number} millis */
  add(millis) {
    this.#counts[Math.min(Math.round(millis * STEPS_PER_MILLI), this.#counts.length - 1)]++
    this.#total++
  }

  /** @param {number} share */
  quantile(share) {
    let seen = 0
    const index = this.#counts.findIndex((count) => {
      seen += count
      return seen > 0 && seen >= share * this.#total
    })
    return index < 0 ? Number.NaN : index / STEPS_PER_MILLI
  }
}

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}

/**
 * The median of each figure over several runs.
 * @param {Figures[]} runs
 */
export function medians(runs) {
  return Object.fromEntries(Object.keys(runs[0]).map((name) => [name, median(runs.map((run) => run[name]))]))
}

/**
 * The median of what `run` returns, after some runs that do not count.
 * @param {Runs} runs
 * @param {() => Promise<number>} run
 */
export async function repeated({ warmUps, repeats }, run) {
  const values = []
  for (let i = 0; i < warmUps + repeats; i++) values.push(await run())
  return median(values.slice(warmUps))
}

/** @param {() => Promise<unknown>} action */
export async function timed(action) {
  const began = performance.now()
  await action()
  return performance.now() - began
}
