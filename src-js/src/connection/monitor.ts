const TICK = 2000
const TWO_PINGS = 6500
const TICKS_OF_SILENCE = 4
const MOST_DOUBLINGS = 2

/** Jittered, so that a restart does not bring all clients back at once. The first is under a second. */
export const backOff = (failures: number, cap = 8): number =>
  Math.min(1.6 ** failures, cap) * (200 + Math.random() * 700)

export type Monitor = ReturnType<typeof createMonitor>

/**
 * Notices that a line has gone silent. It counts ticks, not time: a page that was busy for long has frames waiting,
 * not a dead line. Each `unanswered` attempt doubles the wait for a first frame. A server with a long queue would
 * otherwise answer only clients that have given up.
 */
export function createMonitor(unanswered: number, line: AbortController, silent: () => void) {
  let heardAt = Date.now()
  let ticksLeft = TICKS_OF_SILENCE << Math.min(unanswered, MOST_DOUBLINGS)
  const timer = setInterval(() => --ticksLeft || silent(), TICK)
  return {
    /** By the clock, for a page that wakes after its timers were frozen. */
    isStale: () => Date.now() - heardAt > TWO_PINGS,
    heard() {
      heardAt = Date.now()
      ticksLeft = TICKS_OF_SILENCE
    },
    /** Stops watching, and ends the line. */
    end() {
      clearInterval(timer)
      line.abort()
    },
  }
}

/** Calls `wake` when the network or the page comes back. Returns a function that stops it. */
export function onWake(wake: () => void): () => void {
  const { document } = globalThis
  const listener = () => document?.visibilityState === 'hidden' || wake()
  globalThis.addEventListener?.('online', wake)
  document?.addEventListener('visibilitychange', listener)
  return () => {
    globalThis.removeEventListener?.('online', wake)
    document?.removeEventListener('visibilitychange', listener)
  }
}
