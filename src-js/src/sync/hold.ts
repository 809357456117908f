import type { Operation } from './batch.js'

/**
 * Stands for an insert that the replica may contain already, under an id that the client has not linked to it. It says
 * whether that is cleared up once a transaction is applied.
 */
export type Doubt = (transaction: Operation[]) => boolean

/** After this long, a page that loads is worth more than a record that is not shown twice. */
const LONGEST_HOLD = 5000

/**
 * Keeps a client's first commits back while an insert is in doubt. Later commits name the writes that they contain.
 * The first cannot, because the server does not know from where to look for them.
 */
export function createHold(show: (transactions: Operation[][], cursor: unknown) => void) {
  let held: Operation[][] = []
  let doubts: Doubt[] = []
  let cursor: unknown
  let timer: ReturnType<typeof setTimeout> | undefined

  /** Drops what is held, as when the connection is lost. */
  function clear() {
    clearTimeout(timer)
    held = []
    doubts = []
  }

  function release() {
    const transactions = held
    clear()
    show(transactions, cursor)
  }

  function check() {
    if (held.length && doubts.every((doubt) => held.some(doubt))) release()
  }

  /** `findDoubts` is given while there can be any. It gets a function to call when one may have been cleared up. */
  function add(transaction: Operation[], at: unknown, findDoubts?: (check: () => void) => Doubt[]) {
    cursor = at
    if (held.push(transaction) === 1 && findDoubts) {
      doubts = findDoubts(check)
      timer = setTimeout(release, LONGEST_HOLD)
    }
    check()
  }

  return { add, clear }
}
