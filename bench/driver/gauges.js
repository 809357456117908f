import { execFile } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { promisify } from 'node:util'
import { java } from '../../sample-war/launch/process.js'

const MILLIS_PER_TICK = 10

/** @param {string} stat */
function millisIn(stat) {
  const fields = stat.slice(stat.lastIndexOf(') ') + 2).split(' ')
  return (Number(fields[11]) + Number(fields[12])) * MILLIS_PER_TICK
}

/**
 * User and system time so far. Linux only.
 * @param {number} pid
 */
export function cpuMillis(pid) {
  return millisIn(readFileSync(`/proc/${pid}/stat`, 'utf8'))
}

/**
 * The part of that which a JVM's compilers have used.
 * @param {number} pid
 */
export function compilerMillis(pid) {
  let millis = 0
  for (const thread of readdirSync(`/proc/${pid}/task`)) {
    try {
      const stat = readFileSync(`/proc/${pid}/task/${thread}/stat`, 'utf8')
      if (stat.includes(' CompilerThre')) millis += millisIn(stat)
    } catch {
      // The thread has ended.
    }
  }
  return millis
}

/**
 * Kilobytes of a JVM's heap that survive a full collection.
 * @param {number} pid
 */
export async function liveHeap(pid) {
  /** @param {string} command */
  const jcmd = (command) => promisify(execFile)(java.replace(/java$/, 'jcmd'), [String(pid), command])
  await jcmd('GC.run')
  return Number((await jcmd('GC.heap_info')).stdout.match(/used (\d+)K/)?.[1])
}
