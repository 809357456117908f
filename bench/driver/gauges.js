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

/** @type {(pid: number, command: string) => Promise<{ stdout: string }>} */
const jcmd = (pid, command) =>
  promisify(execFile)(java.replace(/java$/, 'jcmd'), [String(pid), command], { maxBuffer: 64 << 20 })

/** @param {number} pid of a JVM */
export async function collectGarbage(pid) {
  await jcmd(pid, 'GC.run')
}

/**
 * Kilobytes of a JVM's heap that survive a full collection.
 * @param {number} pid
 */
export async function liveHeap(pid) {
  // The histogram collects and counts in one pause. After a collection of its own, a busy server has new garbage.
  return Number((await jcmd(pid, 'GC.class_histogram')).stdout.match(/^Total\s+\d+\s+(\d+)/m)?.[1]) / 1024
}
