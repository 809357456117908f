import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))
export const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java'

// Without a handler a signal would end Node without its exit hooks, and leave servers behind.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130))

/**
 * Starts a program that does not outlive this one. `ended` resolves when it is gone.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} options
 * @param {NodeJS.Signals} signalAtExit
 */
export function launch(command, args, options, signalAtExit = 'SIGKILL') {
  const child = spawn(command, args, options)
  const kill = () => child.kill(signalAtExit)
  process.on('exit', kill)
  const ended = once(child, 'exit').finally(() => process.off('exit', kill))
  return { child, ended }
}

/** A loopback port that is free now: the wanted one, or any. */
export async function freePort(wanted = 0) {
  const probe = createServer().listen(wanted, '127.0.0.1')
  await once(probe, 'listening')
  const { port } = /** @type {import('node:net').AddressInfo} */ (probe.address())
  await once(probe.close(), 'close')
  return port
}
