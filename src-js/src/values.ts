export type Attributes = Record<string, unknown>

export const noop = (): void => {}

/** Reads an attribute whose name came from outside, so that `constructor` is not found on the prototype. */
export const own = (attributes: Attributes | undefined, name: string): unknown =>
  attributes && Object.hasOwn(attributes, name) ? attributes[name] : undefined

export const same = (a: unknown, b: unknown): boolean =>
  a === b || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b))

/** One value counts as a list, and a missing one as the empty list. */
export const listOf = <T>(value: T | readonly T[] | null | undefined): T[] => [value ?? []].flat() as T[]

/** A copy as the server will read it: no `undefined`, dates as ISO text, and keys in order so that equal is equal. */
export const toWire = <T>(value: T): T =>
  JSON.parse(
    JSON.stringify(value, (_, part) =>
      typeof part === 'bigint'
        ? `${part}`
        : part && typeof part === 'object' && !Array.isArray(part)
          ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
          : part,
    ),
  )

export function getOrAdd<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  if (!map.has(key)) map.set(key, create())
  return map.get(key) as V
}

/** As a class defines a method: not enumerable, and safe whatever its name. */
export const defineMethod = (target: object, name: string, value: unknown): unknown =>
  Object.defineProperty(target, name, { value, writable: true, configurable: true })

/** Every value that is no object or list, however deep it lies. */
export const leavesOf = (value: unknown): unknown[] =>
  value && typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value]

/** Looks through the smaller set, since a commit for many queries has many records, and so has a large query. */
export const overlap = <T>(a: Set<T>, b?: Set<T>): boolean =>
  !!b && (a.size > b.size ? overlap(b, a) : [...a].some((item) => b.has(item)))

export const messageOf = (error: unknown): string => (error as Error | undefined)?.message ?? `${error}`
