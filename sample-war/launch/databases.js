import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { java, launch, root } from './process.js'

/**
 * Starts a throwaway PostgreSQL on loopback, with one empty database. Pass the result to `startSample` as `database`.
 * @param {{ durable?: boolean }} options `durable` syncs commits to disk
 */
export const startPostgres = ({ durable = false } = {}) => startServer('Postgres', durable ? ['--durable'] : [])

/**
 * The same with the MariaDB that is installed on this machine.
 * @param {string[]} options for the server
 */
export const startMariaDb = (...options) => startServer('MariaDb', options)

/**
 * @param {string} kind
 * @param {string[]} launcherArgs
 */
async function startServer(kind, launcherArgs) {
  const classPath = join(root, 'sample-war/target/postgres-launcher/*')
  const args = ['-Xmx128m', '-cp', classPath, `io.liverecord.testing.${kind}Launcher`, ...launcherArgs]
  /** @type {import('node:child_process').SpawnOptions} */
  const options = { stdio: ['pipe', 'pipe', 'inherit'] }
  const { child, ended } = launch(java, args, options, 'SIGTERM')
  const { stdin, stdout } = /** @type {import('node:child_process').ChildProcessWithoutNullStreams} */ (child)
  const lines = createInterface({ input: stdout })[Symbol.asyncIterator]()

  async function answer() {
    const { value, done } = await lines.next()
    if (done) throw new Error(`The ${kind}Launcher ended. Has mvn package run?`)
    return value
  }
  /** @param {string} name */
  const command = (name) => async () => {
    stdin.write(`${name}\n`)
    await answer()
  }

  return {
    url: await answer(),
    user: 'liverecord',
    password: 'liverecord',
    start: command('start'),
    stop: command('stop'),
    crash: command('crash'),
    restart: command('restart'),
    dropConnections: command('drop-connections'),
    async close() {
      stdin.end()
      await ended
    },
  }
}
