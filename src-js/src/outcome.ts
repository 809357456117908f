import { noop } from './values.js'

/** A `ready` promise that can start over, and that nobody has to await. */
export class Outcome {
  promise!: Promise<void>
  #settle: ((error?: Error) => void) | undefined

  constructor() {
    this.reset()
  }

  get pending(): boolean {
    return !!this.#settle
  }

  reset(): void {
    if (this.#settle) return
    this.promise = new Promise((resolve, reject) => {
      this.#settle = (error) => (error ? reject(error) : resolve())
    })
    this.promise.catch(noop)
  }

  settle(error?: Error): void {
    this.reset()
    this.#settle?.(error)
    this.#settle = undefined
  }
}
