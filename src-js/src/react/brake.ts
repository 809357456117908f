import { type Attributes, same } from '../values.js'

/** This many changes in a row, with no answer shown in between, are reason to look for a loop. */
const CHANGES_BEFORE_CHECK = 8
/** Long enough for the clock to move, and too short for a person to notice. */
const CHECK_DELAY = 20
const BRAKED_DELAY = 5000

/** The dotted names of the options in which two requests differ. */
function differences(a: unknown, b: unknown, path = ''): string[] {
  if (same(a, b)) return []
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object' || (Array.isArray(a) && !path.endsWith('.g'))) {
    return [path.slice(1)]
  }
  return Object.keys({ ...a, ...b }).flatMap((name) =>
    differences((a as Attributes)[name], (b as Attributes)[name], `${path}.${name}`),
  )
}

export interface BrakeEvents {
  ask(request: string): void
  /** Makes React render the component again, with nothing changed. */
  renderAgain(): void
  warn(options: string[]): void
}

/**
 * Stops the loop of an option that is new in each render, such as `new Date()`: each answer renders, and each render
 * asks again. Fast typing looks the same at first, so the brake holds the request for a moment and renders once more.
 * Only an option that changes in that render too is slowed down.
 */
export class Brake {
  readonly #events: BrakeEvents
  /** The options that were found to change in each render. */
  #unstable: string[] = []
  #asked = ''
  #latest = ''
  #changes = 0
  #checking = false
  #timer: ReturnType<typeof setTimeout> | undefined

  constructor(events: BrakeEvents) {
    this.#events = events
  }

  /** Whether two requests differ in nothing but unstable options. */
  isEquivalent(a: string, b: string): boolean {
    if (a === b || !a || !this.#unstable.length) return a === b
    return differences(JSON.parse(a), JSON.parse(b)).every((option) => this.#unstable.includes(option))
  }

  /** Called after each render. `answered` says that it showed the answer to its own request. */
  rendered(request: string, answered: boolean): void {
    const previous = this.#latest
    this.#latest = request
    if (answered) this.#changes = 0
    if (this.#checking) {
      this.#checking = false
      this.#changes = 0
      if (!this.isEquivalent(previous, request)) {
        const found = differences(JSON.parse(previous), JSON.parse(request))
        this.#unstable = [...this.#unstable, ...found]
        this.#events.warn(found)
      }
      this.#ask()
    } else if (request !== this.#asked) {
      if (this.isEquivalent(this.#asked, request)) this.#after(BRAKED_DELAY, () => this.#ask())
      else if (++this.#changes < CHANGES_BEFORE_CHECK) this.#ask()
      else this.#checkSoon()
    }
  }

  stop(): void {
    clearTimeout(this.#timer)
    this.#timer = undefined
  }

  #checkSoon(): void {
    if (this.#changes === CHANGES_BEFORE_CHECK) this.stop()
    this.#after(CHECK_DELAY, () => {
      this.#checking = true
      this.#events.renderAgain()
    })
  }

  #after(delay: number, action: () => void): void {
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined
      action()
    }, delay)
  }

  #ask(): void {
    this.stop()
    this.#asked = this.#latest
    this.#events.ask(this.#asked)
  }
}
