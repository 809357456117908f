import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { createServer } from 'node:net'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'

const PATIENCE = 180_000
const running = new Set()

process.on('exit', () => {
  for (const job of running) job.stop()
})
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1))

/** A new user's shell: its Maven repository shares this machine's downloads, and holds nothing of LiveRecord. */
export function newShell(folder, variables) {
  const repository = join(folder, 'repository')
  const link = (path, except) => {
    const shared = join(homedir(), '.m2/repository', path)
    mkdirSync(join(repository, path), { recursive: true })
    for (const name of existsSync(shared) ? readdirSync(shared) : []) {
      const own = join(repository, path, name)
      if (name !== except && !existsSync(own)) symlinkSync(join(shared, name), own)
    }
  }
  link('', 'io')
  link('io', 'liverecord')
  mkdirSync(join(folder, 'tmp'), { recursive: true })
  const env = {
    ...process.env,
    ...variables,
    MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ''} -Dmaven.repo.local=${repository}`,
    JAVA_TOOL_OPTIONS: `${process.env.JAVA_TOOL_OPTIONS ?? ''} -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=${join(folder, 'tmp')}`,
  }

  function start(where, command) {
    const options = { cwd: join(folder, where), env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] }
    const child = spawn('bash', ['-ec', command], options)
    const closed = once(child, 'close').finally(() => running.delete(job))
    const job = {
      output: '',
      closed,
      failure: (what) => new Error(`${what}: ${command}\n${job.output.slice(-12_000)}`),
      stop() {
        if (running.delete(job)) process.kill(-child.pid, 'SIGKILL')
        return closed
      },
      async until(what, condition) {
        for (const deadline = Date.now() + PATIENCE; !(await condition()); await sleep(100)) {
          if (!running.has(job) || Date.now() > deadline) throw job.failure(`Never saw ${what}`)
        }
      },
    }
    running.add(job)
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (job.output += text))
    return job
  }

  async function run(where, command) {
    const job = start(where, command)
    const [status] = await job.closed
    if (status !== 0) throw job.failure(`Status ${status}`)
    return job.output
  }

  return { repository, start, run }
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return port
}
