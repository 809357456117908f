import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../sample-war/launch/process.js'
import { contenders } from './contenders.js'
import { startDatabase } from './database.js'
import { listed } from './format.js'
import { readOptions } from './options.js'
import { report } from './report.js'
import { trackerReport } from './tracker/report.js'
import { runTracker, TRACKER_WORKLOADS } from './tracker/run.js'
import { CALM_CORES } from './traffic.js'
import { browser } from './workloads/browser.js'
import { idle, writerStatements } from './workloads/costs.js'
import {
  fanOut,
  fanOutViewers,
  quiet,
  selective,
  selectiveMany,
  selectivePacked,
  TURNS_PER_REPEAT,
  writers,
  writersBriefly,
} from './workloads/delivery.js'
import { firstLoad } from './workloads/loads.js'
import { restart, restartViewers } from './workloads/restart.js'
import { stored } from './workloads/stored.js'

/** @type {Record<string, Workload>} A machine's speed drifts, so these take turns, and so do the contenders. */
const REPEATED = { writers, writersBriefly, quiet, selectivePacked, selective, selectiveMany, fanOut, fanOutViewers }
/** @type {Record<string, Workload>} The restarts are last, because they leave the JVM cold. */
const ONCE = { writerStatements, firstLoad, browser, stored, idle, restart, restartViewers }
const ALL = Object.keys({ ...REPEATED, ...ONCE })

/** @type {Record<string, string[]>} */
const ENTERED_FOR = {
  live: ALL,
  bare: ['writers', 'writersBriefly', 'quiet', 'selective', 'fanOut', 'writerStatements', 'idle'],
  cometd: ['fanOut'],
  feathers: ['fanOut'],
}

/** With few writers the compilers get a core of their own, and finish sooner. */
const WARMING = { writers: 2, warmUp: 20, seconds: 1 }
const MOST_WARMING_RUNS = 5
const SETTLING_SECONDS = 8

const options = readOptions(Object.keys(contenders), ALL, Object.keys(TRACKER_WORKLOADS))
/** @type {Record<string, Record<string, Figures[]>>} */
const runs = {}

/** @typedef {{ name: string, label: string, contender: Contender, setting: Omit<Setting, 'plan'> }} Entrant */

/** @type {(name: string, workload: string) => boolean} */
const isEntered = (name, workload) => options.workloads.includes(workload) && ENTERED_FOR[name].includes(workload)

/** @param {Entrant} entrant */
async function warm({ name, contender, setting }) {
  const workload = ENTERED_FOR[name].includes('selective') ? selective : fanOut
  for (let run = 0; run < MOST_WARMING_RUNS; run++) {
    const { compilerCores } = await workload(contender, { ...setting, plan: WARMING })
    if (compilerCores < CALM_CORES) return
  }
}

/** @type {(entrants: Entrant[], workloads: Record<string, Workload>) => Promise<void>} */
async function takeTurns(entrants, workloads) {
  const plan = { warmUp: SETTLING_SECONDS, seconds: options.seconds }
  const turns = Object.entries(workloads).flatMap((turn) =>
    Array.from({ length: TURNS_PER_REPEAT[turn[0]] ?? 1 }, () => turn),
  )
  for (const [workload, measure] of turns) {
    for (const { label, contender, setting } of entrants.filter(({ name }) => isEntered(name, workload))) {
      try {
        const figures = await measure(contender, { ...setting, plan })
        runs[label][workload] = [...(runs[label][workload] ?? []), figures]
        console.error(`${label} ${workload}: ${listed(figures)}`)
      } catch (failure) {
        console.error(`${label} ${workload} failed:`, failure)
        process.exitCode = 1
      }
    }
  }
}

/** @type {(database: Database, names: string[], server?: ServerName) => Promise<void>} */
async function compare(database, names, server) {
  await database.tidy()
  const entrants = []
  for (const name of names) {
    if (!options.contenders.includes(name) || !ALL.some((workload) => isEntered(name, workload))) continue
    const label = server ? `${name} ${server}` : name
    const start = (profile = false) => contenders[name](database, server, profile)
    const setting = { database, isLive: name === 'live', startAnother: start }
    const entrant = { name, label, contender: await start(options.profile), setting }
    await warm(entrant)
    entrants.push(entrant)
    runs[label] = {}
  }
  for (let repeat = 0; repeat < options.repeats; repeat++) await takeTurns(entrants, REPEATED)
  await takeTurns(entrants, ONCE)
  for (const { contender } of entrants) await contender.stop()
}

if (options.workloads.some((workload) => ALL.includes(workload))) {
  const database = await startDatabase()
  for (const server of options.servers) await compare(database, ['live', 'bare'], server)
  await compare(database, ['cometd', 'feathers'])
  await database.close()
  writeFileSync(join(root, 'bench/target/results.json'), JSON.stringify(runs, null, 2))
  console.log(`${report(runs, options.servers, options.repeats)}\n`)
}

const trackerWorkloads = options.workloads.filter((workload) => workload in TRACKER_WORKLOADS)
if (trackerWorkloads.length > 0 && options.contenders.includes('live')) {
  const trackerRuns = await runTracker(trackerWorkloads, options)
  writeFileSync(join(root, 'bench/target/tracker.json'), JSON.stringify(trackerRuns, null, 2))
  console.log(trackerReport(trackerRuns, trackerWorkloads, options.scale))
}
process.exit()
