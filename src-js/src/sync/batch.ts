// biome-ignore lint/suspicious/noExplicitAny: the operands differ by operation; docs/protocol.md lists them
export type Operation = [name: string, ...operands: any[]]

/** In characters. Even at three bytes each, a command passes a server whose `limits.message-size` is lowered to 64 KB. */
const BUDGET = 16_000

function cut<T>(items: T[], budget: number): T[][] {
  const parts: T[][] = []
  let size = Infinity
  for (const item of items) {
    const length = JSON.stringify(item).length + 1
    if (size + length > budget) {
      parts.push([])
      size = 0
    }
    parts.at(-1)?.push(item)
    size += length
  }
  return parts
}

/** The operations that carry a list, or none for an empty one. An item may be a pair that must stay together. */
export const listing = (name: string, subject: unknown, items: unknown[]): Operation[] =>
  cut(items, BUDGET / 2).map((part) => [name, subject, part.flat()])

export const commands = (operations: Operation[]): Operation[][] => cut(operations, BUDGET)
