/** A refusal. `code` is the server's, such as `forbidden` or `invalid`, or `closed` for what the client ended. */
export class LiveRecordError extends Error {
  override name = 'LiveRecordError'

  constructor(
    readonly code: string,
    message: string = code,
    /** Validation messages by attribute. */
    readonly fields: Record<string, string[]> = {},
  ) {
    super(message)
  }
}
