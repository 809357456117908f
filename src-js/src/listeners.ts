export type Report = (error: unknown) => void

/** Runs the application's code, so that what it throws stops nothing else. */
export function guarded(report: Report, action: () => void): void {
  try {
    action()
  } catch (error) {
    report(error)
  }
}

export class Listeners<T> {
  readonly #all = new Set<(value: T) => void>()
  readonly #report: Report

  constructor(report: Report) {
    this.#report = report
  }

  readonly add = (listener: (value: T) => void): (() => void) => {
    // Wrapped, so that adding one function twice needs two stops.
    const wrapper = (value: T) => listener(value)
    this.#all.add(wrapper)
    return () => void this.#all.delete(wrapper)
  }

  emit(value: T): void {
    for (const listener of [...this.#all]) if (this.#all.has(listener)) guarded(this.#report, () => listener(value))
  }
}
