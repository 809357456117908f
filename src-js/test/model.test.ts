// Random writes, replies, frames, cuts, restarts and changes of viewer, against a model of the server.
// SEEDS=5000 runs more of them, and SEED=17 runs one and prints its steps.
import { expect, test } from 'vitest'
import { play, steps } from './support/model-play.js'
import { expectNothingLostOrLeft, StoredWorld, storedSteps } from './support/model-reloads.js'
import { World } from './support/model-world.js'

test('no write is lost, doubled or sent as another, and nothing is shown twice or to the wrong viewer', async () => {
  await play((random) => new World(random), steps)
}, 600_000)

test('the same holds with storage, reloads and transactions', async () => {
  let [inherited, restored] = [0, 0]
  function expectMore(world: StoredWorld) {
    expectNothingLostOrLeft(world)
    inherited += world.made.filter(({ outcome }) => outcome === 'inherited').length
    restored += world.restored
  }
  await play((random) => new StoredWorld(random), { ...steps, ...storedSteps }, { expectMore, afterClose: 5000 })
  if (!process.env.SEED) expect(Math.min(inherited, restored)).toBeGreaterThan(50)
}, 600_000)
