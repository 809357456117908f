export type Report = (error: unknown) => void

/** Runs the application's code, so that what it throws stops nothing else. */
export function guarded(report: Report, action: () => void): void {
  try {
    action()
  } catch (error) {
    report(error)
  }
}

/** Runs the application's code for each item that is still there when its turn comes. */
export function guardedEach<T>(report: Report, items: Set<T>, action: (item: T) => void): void {
  for (const item of [...items]) if (items.has(item)) guarded(report, () => action(item))
}

export interface Listeners<T> {
  add(listener: (value: T) => void): () => void
  emit(value: T): void
}

export function createListeners<T>(report: Report): Listeners<T> {
  const all = new Set<(value: T) => void>()
  return {
    add(listener) {
      // Wrapped, so that adding one function twice needs two stops.
      const wrapper = (value: T) => listener(value)
      all.add(wrapper)
      return () => void all.delete(wrapper)
    },
    emit: (value) => guardedEach(report, all, (listener) => listener(value)),
  }
}

/** The listening side of a value, and the function that tells its listeners if it has changed. */
export function observable<T>(report: Report, read: () => T) {
  const listeners = createListeners<void>(report)
  let last = read()
  // Listeners read the value when their turn comes, since an earlier one may have changed it.
  const onChange = (listener: (value: T) => void) => listeners.add(() => listener(read()))
  function subscribe(listener: (value: T) => void) {
    listener(read())
    return onChange(listener)
  }
  function emit() {
    if (last === read()) return
    last = read()
    listeners.emit()
  }
  return [{ onChange, subscribe }, emit] as const
}
