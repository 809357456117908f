// Faults and limits, one at a time, on one node with the default settings.
import { after, afterEach, before, describe } from 'node:test'
import { admittedTests, crowdTests, refusedTests } from './limits.js'
import { readinessTests } from './readiness.js'
import { restartTests } from './restart.js'
import { Shop } from './shop.js'
import { slowLineTests } from './slow-line.js'
import { streamTests } from './streams.js'

function onOneNode(heap, groups) {
  describe(`one node with a heap of ${heap}`, () => {
    const shop = new Shop()
    before(() => shop.cluster.start(1, { heap, health: true }))
    after(() => shop.cluster.close())

    for (const [name, tests] of Object.entries(groups)) {
      describe(name, { timeout: 600_000 }, () => {
        afterEach(() => shop.endTest())
        tests(shop)
      })
    }
  })
}

onOneNode('256m', {
  'the default limits admit': admittedTests,
  'the stream': streamTests,
  readiness: readinessTests,
  'a slow line': slowLineTests,
  'a restart': restartTests,
  'past the limits': refusedTests,
})

// Payara keeps large buffers for each socket, so these cannot fit in 256 MB.
onOneNode('768m', { 'a crowd': crowdTests })
