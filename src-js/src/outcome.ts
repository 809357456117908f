import { noop } from './values.js'

/** A `ready` promise that can start over, and that nobody has to await. */
export class Outcome {
  promise!: Promise<void>
  /** Set until it is settled. */
  pending: ((error?: Error) => void) | undefined

  constructor() {
    this.reset()
  }

  reset(): void {
    if (this.pending) return
    this.promise = new Promise((resolve, reject) => {
      this.pending = (error) => (error ? reject(error) : resolve())
    })
    this.promise.catch(noop)
  }

  settle(error?: Error): void {
    this.reset()
    this.pending?.(error)
    this.pending = undefined
  }
}
