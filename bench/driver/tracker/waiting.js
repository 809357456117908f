/** No target is near this, so a wait that lasts longer has failed. */
export const PATIENCE = 60_000

/**
 * @template T
 * @param {string} what
 * @param {Promise<T>} promise
 * @returns {Promise<T>}
 */
export function inTime(what, promise, millis = PATIENCE) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`Waited ${millis / 1000} s in vain for ${what}.`)), millis)
    promise.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

/**
 * Repeats the action for so long, and at least once, so that the JVM has compiled what it runs.
 * @param {number} seconds
 * @param {() => Promise<unknown>} action
 */
export async function warmUp(seconds, action) {
  const end = performance.now() + seconds * 1000
  do await action()
  while (performance.now() < end)
}
