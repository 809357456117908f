import type { Attributes } from '../values.js'

/** How the database compares an attribute's values. A list has an enum's names in their order. */
export type Ordering = 'number' | 'instant' | 'linguistic' | 'binary' | string[]

/** `created_at` and `createdAt` are one attribute to the server. */
const plain = (name: string): string => name.replaceAll('_', '').toLowerCase()

/** Finds an attribute under any of its spellings, and the part of an embeddable as `place_city`. */
export function lookUp(attributes: Attributes, name: string, prefix = ''): unknown {
  for (const [key, value] of Object.entries(attributes)) {
    if (plain(prefix + key) === plain(name)) return value
    const part = value?.constructor === Object ? lookUp(value as Attributes, name, prefix + key) : undefined
    if (part !== undefined) return part
  }
}

/** Where the server has not said how, text that reads as a number is taken for a decimal. */
export function compareAs(ordering: Ordering | undefined, a: unknown, b: unknown): number {
  const x = `${a}`
  const y = `${b}`
  const rank = (text: string) =>
    Array.isArray(ordering)
      ? ordering.indexOf(text)
      : ordering === 'instant'
        ? Date.parse(text)
        : text && (ordering ?? 'number') === 'number'
          ? +text
          : NaN
  const difference = rank(x) - rank(y)
  if (difference || difference === 0) return difference
  // The browser's own language says nothing about the database's, so this takes the order that languages share.
  return ((ordering ?? 'linguistic') === 'linguistic' && x.localeCompare(y, 'en')) || (x < y ? -1 : +(x > y))
}
