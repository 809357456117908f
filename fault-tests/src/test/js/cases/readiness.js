import assert from 'node:assert/strict'
import { it } from 'node:test'
import { eventually } from '../support/waiting.js'

export function readinessTests(shop) {
  async function readiness() {
    const response = await fetch(shop.node.readinessUrl)
    const { data } = (await response.json()).checks.find(({ name }) => name === 'liverecord')
    return [response.status, String(data.database), String(data.dispatcher)]
  }
  const becomes = (...expected) => eventually(async () => assert.deepEqual(await readiness(), expected))

  it('is down while the database is', async () => {
    await becomes(200, 'true', 'true')
    await shop.cluster.postgres.stop()
    await becomes(503, 'false', 'true')
    await shop.cluster.postgres.start()
    await becomes(200, 'true', 'true')
  })
}
