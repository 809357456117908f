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
  live: (database, server, profile) => {
    const file = join(target, `${server}.jfr`)
    const recording = [
      `-XX:StartFlightRecording=settings=profile,filename=${file}`,
      '-XX:FlightRecorderOptions=stackdepth=256',
    ]
    return onServer(database, server, 'live.war', liveSocket, profile ? [...JVM, ...recording] : JVM)
  },
  bare: (database, server) => onServer(database, server, 'live-bare.war', bareSocket, JVM),

  cometd: async ({ url, user, password }) => {
    const classPath = [join(target, 'classes'), join(target, 'cometd-libs/*')].join(delimiter)
    const main = [`-Xmx${HEAP}`, ...JVM, '-cp', classPath, 'io.liverecord.bench.cometd.CometdPeer']
    return onJvm(await alone(java, (port) => [...main, port, url, user, password], cometdSocket))
  },
  feathers: ({ connection }) =>
    alone(process.execPath, (port) => [join(root, 'bench/peers/feathers.js'), port, connection], feathersSocket),
}

/**
 * @param {Database} database
 * @param {ServerName | undefined} server
 * @param {string} war
 * @param {Dialer} socket
 * @param {string[]} jvmArgs
 */
async function onServer(database, server, war, socket, jvmArgs) {
  const node = await startSample({ server, war: join(target, war), database, heap: HEAP, jvmArgs })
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
