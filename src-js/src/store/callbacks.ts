import { guarded, type Report } from '../listeners.js'
import { listOf } from '../values.js'

export type Callback = (this: never, ...values: never[]) => void

const NAMES =
  /^(on:(connect|disconnect|responseError)|(before|after):(create|update|createOrUpdate|destroy)|after:reload)$/

function checked(given: string): string {
  const name = given.replace('response_error', 'responseError')
  if (!NAMES.test(name)) throw new TypeError(`Unknown callback ${given}`)
  return name
}

/** The callbacks of a model, a record or a feed, by name. */
export class Callbacks {
  /** Each list is replaced and never changed, so a callback may add or remove others while they fire. */
  readonly all: Record<string, Callback[]> = {}

  add(given: string, callback: Callback): Callback | false {
    const name = checked(given)
    const named = listOf(this.all[name])
    if (named.includes(callback)) return false
    this.all[name] = [...named, callback]
    return callback
  }

  addAll(config: object = {}): this {
    for (const [name, callbacks] of Object.entries(config)) {
      for (const callback of listOf<Callback>(callbacks)) this.add(name, callback)
    }
    return this
  }

  remove(given: string, callback: Callback): Callback | false {
    const name = checked(given)
    const named = listOf(this.all[name])
    if (!named.includes(callback)) return false
    this.all[name] = named.filter((other) => other !== callback)
    return callback
  }

  /** Returns whether there was a callback. */
  fire(report: Report, name: string, self: unknown, values: unknown[]): boolean {
    const named = this.all[name] ?? []
    for (const callback of named) guarded(report, () => callback.apply(self as never, values as never[]))
    return named.length > 0
  }
}
