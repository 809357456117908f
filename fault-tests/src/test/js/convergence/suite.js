// Two nodes on one database under random writes and faults. DATABASE, SEED, TRANSACTIONS, FAULTS and LEGS shape the run.
import assert from 'node:assert/strict'
import { after, before, describe, it } from 'node:test'
import { Cluster } from '../support/cluster.js'
import { mariadb } from '../support/mariadb.js'
import { postgresql } from '../support/postgresql.js'
import { Random } from '../support/random.js'
import { faults } from './faults.js'
import { fillLedger } from './ledger.js'
import { fillPapers } from './papers.js'
import { plantedFaultTests } from './planted.js'
import { Run } from './run.js'
import { signalTests } from './signals.js'
import { stepTests } from './steps.js'

const { DATABASE = 'postgresql', SEED = '1', TRANSACTIONS = 2000, FAULTS = 20, LEGS = 2 } = process.env
const size = { transactions: Number(TRANSACTIONS), faults: Number(FAULTS), legs: Number(LEGS) }
if (!Object.values(size).every((number) => Number.isInteger(number) && number > 0)) {
  throw new Error('TRANSACTIONS, FAULTS and LEGS must be positive whole numbers.')
}
const dialect = [postgresql, mariadb].find(({ name }) => name === DATABASE)
if (!dialect) throw new Error('DATABASE must be postgresql or mariadb.')

describe(`two nodes on ${DATABASE}, seed ${SEED}`, () => {
  const cluster = new Cluster(dialect)
  const random = new Random(SEED)

  before(async () => {
    await cluster.start(2, { heap: '512m', settings: { 'liverecord.log.retention': '5s' } })
    await fillLedger(cluster, random.fork('ledger'))
    await fillPapers(cluster, random.fork('papers'))
    await cluster.sql(dialect.analyze)
  })

  after(() => cluster.close())

  it('sixty-six clients converge under eight writers and every kind of fault', async (t) => {
    const run = new Run(cluster, random)
    t.after(() => run.close())
    const started = Date.now()
    await run.play(size, (leg) => {
      const { lastFailure: _, ...writes } = run.tally
      const figures = { leg, seconds: Math.round((Date.now() - started) / 1000), ...writes, ...run.checker.counts }
      console.log(JSON.stringify(figures))
    })
    console.log(JSON.stringify(run.faults))

    assert.deepEqual(run.checker.violations, [])
    assert.deepEqual(Object.keys(run.faults).sort(), Object.keys(faults).sort())
    assert.ok(run.tally.rolledBack > 0 && run.checker.counts.sums > 0)
    assert.ok(run.pages.some((page) => page.followedTeams.length > 0))
    assert.deepEqual(cluster.logged(/OutOfMemoryError/), [])
  })

  stepTests(cluster, random.fork('steps'))
  signalTests(cluster)
  plantedFaultTests(cluster, random.fork('planted'))
})
