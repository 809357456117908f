import type { LiveRecordError } from '../error.js'
import type { RecordOf } from './model.js'
import type { AssociationName, AttributesOf, Models, TargetOf, Untyped } from './schema.js'

type Negatable = 'eq' | 'in' | 'cont' | 'i_cont' | 'start' | 'end'
type Comparison = Negatable | `not_${Negatable}` | 'lt' | 'lteq' | 'gt' | 'gteq' | 'matches' | 'does_not_match'
type Flag = `${'' | 'not_'}${'true' | 'false' | 'null'}` | 'present' | 'blank'
type Predicate = `${Comparison}${'' | '_any' | '_all'}` | Flag

/** Attribute names, and the parts of embeddables as `place_city`, down to the third level. */
type Fields<T, Depth extends unknown[] = []> = Depth['length'] extends 3
  ? string
  : { [A in keyof T & string]: A | Parts<A, NonNullable<T[A]>, Depth> }[keyof T & string]

type Parts<A extends string, T, Depth extends unknown[]> =
  T extends Record<string, unknown> ? `${A}_${Fields<T, [...Depth, A]>}` : never

type Field<N> = N extends keyof Models ? Fields<AttributesOf<N>> : string

/** Reads a key from left to right, since a union of all keys would be endless. Holds `true` if a reading exists. */
type Readings<Root, N, K> =
  | {
      [A in Field<N>]: K extends A | `${A}_${Predicate}`
        ? true
        : K extends `${A}_${'or' | 'and'}_${infer Rest}`
          ? Readings<Root, Root, Rest>
          : never
    }[Field<N>]
  | {
      [A in AssociationName<N>]: K extends `${A}_${infer Rest}` ? Readings<Root, TargetOf<N, A>, Rest> : never
    }[AssociationName<N>]

type Checked<N, W> = {
  [K in keyof W]?: K extends 'm'
    ? string
    : K extends 'g'
      ? CheckedGroups<N, W[K]>
      : true extends Readings<N, N, K>
        ? unknown
        : { unknownWhereKey: K }
}

type CheckedGroups<N, G> = { [I in keyof G]: Checked<N, G[I]> }

/** The filter `W`, provided that each of its keys is valid for the model `N`. Partial, to take `a ? { … } : {}`. */
export type Where<N, W> = (W | Partial<W>) & (N extends keyof Models ? Checked<N, W> : Untyped)

export type Sort<N> = N extends keyof Models ? `${Field<N>}${'' | ' asc' | ' desc' | ' ASC' | ' DESC'}` : string

/** A dotted path of associations. The first three steps are checked. */
export type Include<N, Depth extends unknown[] = []> = N extends keyof Models
  ? Depth['length'] extends 3
    ? string
    : { [A in AssociationName<N>]: A | `${A}.${Include<TargetOf<N, A>, [...Depth, A]>}` }[AssociationName<N>]
  : string

export interface QueryOptions<N = string, W = Untyped> {
  where?: Where<N, W>
  sort?: Sort<N> | readonly Sort<N>[]
  /** The size of the window. 0 asks for the count alone. */
  limit?: number
  offset?: number
  include?: Include<N> | readonly Include<N>[]
  /** Scopes that the server defines: a name, a list of names, or an object from name to arguments. */
  scope?: string | readonly string[] | Record<string, unknown>
  /**
   * How far to count the matches: all of them (`true`), up to a number, or not at all (`false`). Counting makes the
   * server read rows beyond the window. Defaults to the client's `count` option, and that to `true`.
   */
  count?: boolean | number
}

export interface Query<N = string> {
  /** Settles when the server has answered the latest options. Rejects with a `LiveRecordError`. */
  readonly ready: Promise<void>
  /** In order. The same array until a record enters, moves or leaves. */
  readonly records: readonly RecordOf<N>[]
  /** All matches that the viewer may see, not only the window. A lower bound unless `countIsExact`. */
  readonly count: number
  /** False while there may be more matches than `count`: counting was off, it stopped early, or has not happened yet. */
  readonly countIsExact: boolean
  readonly loading: boolean
  readonly error: LiveRecordError | undefined
  /** Calls `listener` once for each transaction that changes the result. Returns a function that stops it. */
  onChange(listener: (query: Query<N>) => void): () => void
  /** As `onChange`, and calls `listener` at once: the Svelte store contract. */
  subscribe(listener: (query: Query<N>) => void): () => void
  /** Replaces the given options. The present records stay until the new ones are ready. */
  update<const W>(options: QueryOptions<N, W>): Promise<void>
  /** Grows the window by `count` records. */
  loadMore(count: number): Promise<void>
  close(): void
}
