import { guarded, type Report } from '../listeners.js'
import { getOrAdd, listOf } from '../values.js'

export type Callback = (this: never, ...values: never[]) => void

const NAMES =
  /^(on:(connect|disconnect|responseError)|(before|after):(create|update|createOrUpdate|destroy)|after:reload)$/

/** The callbacks of a model, a record or a feed, by name. */
export class Callbacks {
  readonly #byName = new Map<string, Set<Callback>>()

  #named(given: string): Set<Callback> {
    const name = given.replace('response_error', 'responseError')
    if (!NAMES.test(name)) throw new TypeError(`Unknown callback ${given}`)
    return getOrAdd(this.#byName, name, () => new Set())
  }

  add(name: string, callback: Callback): Callback | false {
    const named = this.#named(name)
    return !named.has(callback) && named.add(callback) && callback
  }

  addAll(config: object = {}): this {
    for (const [name, callbacks] of Object.entries(config)) {
      for (const callback of listOf<Callback>(callbacks)) this.add(name, callback)
    }
    return this
  }

  adopt(other: Callbacks | undefined): void {
    if (other) for (const [name, named] of other.#byName) for (const callback of named) this.add(name, callback)
  }

  remove(name: string, callback: Callback): Callback | false {
    return this.#named(name).delete(callback) && callback
  }

  /** Returns whether there was a callback. */
  fire(report: Report, name: string, self: unknown, values: unknown[]): boolean {
    const named = this.#byName.get(name)
    if (!named?.size) return false
    for (const callback of [...named]) guarded(report, () => callback.apply(self as never, values as never[]))
    return true
  }
}
