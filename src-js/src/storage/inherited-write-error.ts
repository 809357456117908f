import { LiveRecordError } from '../error.js'
import type { InheritedWrite } from '../types/storage.js'

/** The refusal of a write, or of a transaction, whose page is gone. `onError` gets it, since no promise is left. */
export class InheritedWriteError extends LiveRecordError {
  constructor(
    refusal: LiveRecordError,
    readonly writes: readonly InheritedWrite[],
  ) {
    super(refusal.code, refusal.message, refusal.fields)
  }
}
