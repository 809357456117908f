import { setTimeout as pause } from 'node:timers/promises'

/** Only there to end a test that has failed, so it allows for a very busy machine. */
export const PATIENCE = Number(process.env.PATIENCE_SECONDS ?? 120) * 1000

/** Resolves once `check` stops throwing, or rejects with what it threw last. */
export async function eventually(check, patience = PATIENCE) {
  const deadline = Date.now() + patience
  for (let delay = 10; ; delay = Math.min(2 * delay, 250)) {
    try {
      return await check()
    } catch (error) {
      if (Date.now() > deadline) throw error
    }
    await pause(delay)
  }
}

export const until = (condition) =>
  eventually(async () => {
    if (!(await condition())) throw new Error(`This never held: ${condition}`)
  })

/** Waits for the server to answer each query, and rejects with the first refusal. */
export async function answered(queries) {
  let timer
  const overdue = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error('A query was never answered')), PATIENCE)
  })
  await Promise.race([Promise.all(queries.map((query) => query.ready)), overdue]).finally(() => clearTimeout(timer))
}
