import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parseArgs } from 'node:util'
import { root } from '../../sample-war/launch/process.js'
import { contenders } from './contenders.js'
import { startDatabase } from './database.js'
import { report } from './report.js'
import { browser } from './workloads/browser.js'
import * as costs from './workloads/costs.js'
import * as delivery from './workloads/delivery.js'
import * as loads from './workloads/loads.js'

// In this order: the first ones warm the JVM for the rest, and the restart leaves it cold.
const { selective, selectiveMany, quiet, writers, fanOut, fanOutViewers } = delivery
const bare = { selective, writers, quiet, writerStatements: costs.writerStatements, fanOut, idle: costs.idle }
const live = { ...bare, fanOutViewers, selectiveMany, firstLoad: loads.firstLoad, browser, restart: loads.restart }

const { values: options } = parseArgs({
  options: {
    servers: { type: 'string', default: 'payara,wildfly' },
    contenders: { type: 'string', default: 'live,bare,cometd,feathers' },
    workloads: { type: 'string', default: Object.keys(live).join() },
    seconds: { type: 'string', default: '4' },
    'warm-up': { type: 'string', default: '90' },
    profile: { type: 'boolean', default: false },
  },
})

/**
 * @template {string} Name
 * @param {'servers' | 'contenders' | 'workloads'} option
 * @param {Name[]} known
 */
function chosen(option, known) {
  const names = /** @type {Name[]} */ (options[option].split(','))
  const unknown = names.find((name) => !known.includes(name))
  if (unknown !== undefined) throw new Error(`--${option} has no '${unknown}'. Choose from ${known.join(', ')}.`)
  return names
}

const servers = chosen('servers', ['payara', 'wildfly'])
const wanted = chosen('contenders', Object.keys(contenders))
const workloadNames = chosen('workloads', Object.keys(live))
const database = await startDatabase()
/** @type {Record<string, Results>} */
const results = {}

/**
 * @param {string} name
 * @param {ServerName | undefined} server
 * @param {Record<string, Workload>} workloads
 */
async function run(name, server, workloads) {
  const entries = Object.entries(workloads).filter(([workload]) => workloadNames.includes(workload))
  if (!wanted.includes(name) || entries.length === 0) return
  const label = server ? `${name} ${server}` : name
  await database.tidy()
  const contender = await contenders[name](database, server, options.profile)
  results[label] = {}
  const plan = { warmUp: Number(options['warm-up']), seconds: Number(options.seconds) }
  for (const [workload, measure] of entries) {
    const began = Date.now()
    try {
      results[label][workload] = await measure(contender, { plan, database, isLive: name === 'live' })
      /** @type {(key: string, value: unknown) => unknown} */
      const rounded = (_, value) => (typeof value === 'number' ? Number(value.toPrecision(3)) : value)
      console.error(
        label,
        workload,
        `${Math.round((Date.now() - began) / 1000)} s`,
        JSON.stringify(results[label][workload], rounded),
      )
    } catch (failure) {
      console.error(label, workload, 'failed:', failure)
      process.exitCode = 1
    }
  }
  await contender.stop()
}

for (const server of servers) {
  await run('live', server, live)
  await run('bare', server, bare)
}
await run('cometd', undefined, { fanOut })
await run('feathers', undefined, { fanOut })
await database.close()

writeFileSync(join(root, 'bench/target/results.json'), JSON.stringify(results, null, 2))
console.log(report(results, servers))
process.exit()
