import { setTimeout as pause } from 'node:timers/promises'

export const PATIENCE = 30_000

/** Repeats `check` until it no longer throws. */
export async function eventually(check, patience = PATIENCE) {
  const deadline = Date.now() + patience
  for (;;) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > deadline) throw error
      await pause(25)
    }
  }
}
