import { LiveRecordError } from '../error.js'

/**
 * Gives up on `step` after a time, or when `signal` aborts. It rejects even if the step ignores the signal that it is
 * given, as a callback of the application's may.
 */
export function withDeadline<T>(
  milliseconds: number,
  signal: AbortSignal | undefined,
  step: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const inner = new AbortController()
    const timer = setTimeout(giveUp, milliseconds)
    function end() {
      clearTimeout(timer)
      signal?.removeEventListener('abort', giveUp)
    }
    function giveUp() {
      end()
      reject(new LiveRecordError('timeout', 'no answer in time'))
      inner.abort()
    }
    if (signal?.aborted) return giveUp()
    signal?.addEventListener('abort', giveUp)
    step(inner.signal).then(resolve, reject).then(end)
  })
}
