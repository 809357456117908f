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

const isNumeric = (value: unknown) => typeof value !== 'object' && value !== '' && !Number.isNaN(+(value as string))

/** Orders two values. Decimals travel as text, so text that reads as a number compares as one. */
export function compare(a: unknown, b: unknown): number {
  const [x, y] = isNumeric(a) && isNumeric(b) ? [+(a as string), +(b as string)] : [`${a}`, `${b}`]
  return x < y ? -1 : x > y ? 1 : 0
}

/** As a class defines a method: not enumerable, and safe whatever its name. */
export const defineMethod = (target: object, name: string, value: unknown): unknown =>
  Object.defineProperty(target, name, { value, writable: true, configurable: true })
