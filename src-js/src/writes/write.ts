import type { Author } from '../connection/viewer.js'
import type { LiveRecordError } from '../error.js'
import type { Entry, Overlay } from '../store/entry.js'
import type { Id } from '../types/schema.js'
import type { Attributes } from '../values.js'

export interface Reply {
  id: Id
  record: Attributes | null
}

/** One `insert`, `save` or `remove`, from the call until the replica contains it. */
export interface Write extends Overlay {
  key: string
  entry: Entry
  body: Attributes
  author: Author
  /** It is off the page, because its author is not the viewer. */
  parked?: boolean
  accepted(reply: Reply): void
  refused(error: LiveRecordError): void
  reject(error: LiveRecordError): void

  /** Set while a request is under way. */
  request?: AbortController
  /** Runs until the next request is due. */
  timer?: ReturnType<typeof setTimeout>
  failures: number
  /** Weighs the failures that came while the server was up, and so may be this write's own fault. */
  strikes: number
  /** How many times the usual wait its next request may take. */
  patience: number
  /** The last request got no answer in time, so the server may still be working on it. */
  mayBeRunning?: boolean
  reported?: boolean
}
