import { closeSync, mkdirSync, openSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { freePort, launch, root } from './process.js'
import { servers } from './servers.js'

export { startMariaDb, startPostgres } from './databases.js'

/** JVM options for a short run, where start-up counts for more than speed. */
export const quickStart = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-XX:MetaspaceSize=256m']

const START_TIMEOUT = 240_000
const STOP_TIMEOUT = 30_000

/**
 * Serves sample.war on loopback, and resolves when it answers. The server ends with this process at the latest.
 * Nodes that share a new database must be started one after the other, because each tries to create its tables.
 *
 * @param {object} [options]
 * @param {string} [options.server] `payara`, `wildfly` or `liberty`
 * @param {string} [options.war] another WAR
 * @param {string} [options.readyPath] what that answers once it runs, if not `api/session`
 * @param {number} [options.port] by default a free one
 * @param {string} [options.context] the context root, without slashes
 * @param {{ url: string, user?: string, password?: string }} [options.database] by default a new H2 file
 * @param {boolean} [options.health] turns MicroProfile Health on where it is off
 * @param {string} [options.heap] as for -Xmx
 * @param {string[]} [options.jvmArgs] replaces `quickStart`
 * @param {Record<string, unknown>} [options.settings] MicroProfile Config values, such as `liverecord.log.retention`
 */
export async function startSample(options = {}) {
  const { server = 'payara', context = 'sample', heap = '1g', jvmArgs = quickStart, settings = {} } = options
  if (!Object.hasOwn(servers, server)) {
    throw new Error(`Unknown server '${server}'. Use one of: ${Object.keys(servers).join(', ')}.`)
  }
  const war = options.war ?? join(root, 'sample-war/target/sample.war')
  const port = await freePort(options.port)
  // WildFly serves it on its management port.
  const healthPort = options.health ? (server === 'wildfly' ? await freePort() : port) : undefined
  const base = join(root, 'sample-war/target/nodes', `${server}-${port}`)
  const folder = join(base, 'server')
  const logFile = join(base, 'console.log')
  const database = options.database ?? { url: `jdbc:h2:file:${join(base, 'data/bookshop')}` }
  const url = `http://127.0.0.1:${port}/${context ? `${context}/` : ''}`
  const properties = Object.entries(settings).map(([key, value]) => `-D${key}=${value}`)
  /** @type {ReturnType<typeof launch>} */
  let running

  async function start() {
    rmSync(folder, { recursive: true, force: true })
    mkdirSync(folder, { recursive: true })
    const layout = { folder, war, context, port, healthPort, jvmArgs: [`-Xmx${heap}`, ...jvmArgs, ...properties] }
    const { command, args, env } = servers[server](layout)
    const log = openSync(logFile, 'a')
    running = launch(command, args, {
      cwd: folder,
      stdio: ['ignore', log, log],
      env: {
        ...process.env,
        ...env,
        SAMPLE_DB_URL: database.url,
        SAMPLE_DB_USER: database.user,
        SAMPLE_DB_PASSWORD: database.password,
      },
    })
    const logged = readFileSync(logFile).length
    closeSync(log)
    const deadline = Date.now() + START_TIMEOUT
    while (!(await answers(url + (options.readyPath ?? 'api/session')))) {
      const output = readFileSync(logFile).subarray(logged).toString()
      const ended = running.child.exitCode !== null || running.child.signalCode !== null
      if (ended || DEPLOYMENT_FAILED.test(output) || Date.now() > deadline) {
        await kill()
        throw new Error(`The sample did not start on ${server}. See ${logFile}\n${trouble(output)}`)
      }
      await pause(200)
    }
  }

  async function kill() {
    running.child.kill('SIGKILL')
    await running.ended
  }

  async function stop() {
    running.child.kill('SIGTERM')
    const overdue = setTimeout(kill, STOP_TIMEOUT)
    await running.ended
    clearTimeout(overdue)
  }

  rmSync(base, { recursive: true, force: true })
  await start()
  return {
    /** The context root, with a slash at the end. */
    url,
    cableUrl: `${url.replace('http', 'ws')}live-record/cable`,
    readinessUrl: healthPort && `http://127.0.0.1:${healthPort}/health/ready`,
    port,
    logFile,
    /** The JVM's process id. */
    get pid() {
      return Number(running.child.pid)
    },
    /** Starts again after `stop` or `kill`, on the same port and database. */
    start,
    /** Shuts down in good order. */
    stop,
    /** kill -9. */
    kill,
  }
}

/** What Payara, WildFly and Liberty log when they give up on a WAR and go on running. */
const DEPLOYMENT_FAILED = /Exception while loading the app|Exception while deploying|WFLYSRV0026|CWWKZ000[24]E/

/** @param {string} url */
async function answers(url) {
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(30_000) })
    await response.arrayBuffer()
    return response.ok
  } catch {
    return false
  }
}

/** @param {string} output */
function trouble(output) {
  const lines = output
    .split('\n')
    .filter((line) => /ERROR|SEVERE|Exception|Caused by/.test(line) && !/^\s+at /.test(line))
  return [...new Set(lines)].slice(0, 12).join('\n')
}
