import { once } from 'node:events'
import { delimiter, join } from 'node:path'
import { freePort, java, launch, root } from '../../sample-war/launch/process.js'
import { startSample } from '../../sample-war/launch/sample.js'
import { collectGarbage } from './gauges.js'
import { bareSocket, cometdSocket, feathersSocket, liveSocket } from './sockets.js'

const target = join(root, 'bench/target')
const PEER_START_MILLIS = 20_000
const HEAP = '1g'
const JVM = [`-Xms${HEAP}`, '-XX:+UseG1GC']

/** @type {Record<string, (database: Database, server: ServerName | undefined, profile: boolean) => Promise<Contender>>} */
export const contenders = {
  live: (database, server, profile) =>
    onServer({ database, server, war: 'live.war', recording: profile && server }, liveSocket),
  bare: (database, server) => onServer({ database, server, war: 'live-bare.war' }, bareSocket),

  cometd: async ({ url, user, password }) => {
    const classPath = [join(target, 'classes'), join(target, 'cometd-libs/*')].join(delimiter)
    const main = [`-Xmx${HEAP}`, ...JVM, '-cp', classPath, 'io.liverecord.bench.cometd.CometdPeer']
    return onJvm(await alone(java, (port) => [...main, port, url, user, password], cometdSocket))
  },
  feathers: ({ connection }) =>
    alone(process.execPath, (port) => [join(root, 'bench/peers/feathers.js'), port, connection], feathersSocket),
}

/**
 * @typedef {object} Deployment
 * @property {JdbcAddress} database
 * @property {ServerName | undefined} server
 * @property {string} war
 * @property {string | false} [recording] names a flight recording to make
 * @property {Record<string, unknown>} [settings] become system properties
 */

/** @param {Deployment} deployment */
export function startOnServer({ database, server, war, recording, settings }) {
  const recorder = [
    `-XX:StartFlightRecording=settings=profile,filename=${join(target, `${recording}.jfr`)}`,
    '-XX:FlightRecorderOptions=stackdepth=256',
  ]
  const jvmArgs = recording ? [...JVM, ...recorder] : JVM
  return startSample({ server, war: join(target, war), database, heap: HEAP, jvmArgs, settings })
}

/**
 * @param {Deployment} deployment
 * @param {Dialer} socket
 */
async function onServer(deployment, socket) {
  const node = await startOnServer(deployment)
  return onJvm(Object.assign(node, { socket: socket.bind(null, node.url.replace('http', 'ws')) }))
}

/** @param {Contender} contender */
function onJvm(contender) {
  return Object.assign(contender, { collectGarbage: () => collectGarbage(contender.pid) })
}

/**
 * @param {string} command
 * @param {(port: string) => string[]} argumentsFor
 * @param {Dialer} socket
 * @returns {Promise<Contender>}
 */
async function alone(command, argumentsFor, socket) {
  const port = await freePort()
  const { child, ended } = launch(command, argumentsFor(String(port)), { stdio: ['ignore', 'pipe', 'inherit'] })
  await once(child.stdout ?? child, 'data', { signal: AbortSignal.timeout(PEER_START_MILLIS) })
  return {
    url: `http://127.0.0.1:${port}/`,
    pid: Number(child.pid),
    socket: (options) => socket(`ws://127.0.0.1:${port}/`, options),
    async stop() {
      child.kill('SIGKILL')
      await ended
    },
  }
}
