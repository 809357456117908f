import type { LiveRecordError } from '../error.js'
import type { RecordOf } from './model.js'
import type { AssociationName, AttributesOf, Models, ScopeName, TargetOf, Untyped } from './schema.js'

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

/** The type of the attribute, or of the part of an embeddable, that a field names. */
type TypeAt<T, F> = F extends keyof T
  ? NonNullable<T[F]>
  : { [A in keyof T & string]: F extends `${A}_${infer Rest}` ? TypeAt<NonNullable<T[A]>, Rest> : never }[keyof T &
      string]

/** What a predicate compares with: a flag, any text, or a value of the attribute's type. */
type OperandOf<P, T> = P extends Flag
  ? boolean
  : P extends `${string}${'cont' | 'start' | 'end' | 'match'}${string}`
    ? string
    : T

/**
 * Reads a key from left to right, since a union of all keys would be endless. Each reading gives the type of its
 * operand, in a tuple.
 */
type Readings<Root, N, K> =
  | {
      [A in Field<N>]: K extends A
        ? [TypeAt<AttributesOf<N>, A>]
        : K extends `${A}_${infer P extends Predicate}`
          ? [OperandOf<P, TypeAt<AttributesOf<N>, A>>]
          : K extends `${A}_${'or' | 'and'}_${infer Rest}`
            ? Readings<Root, Root, Rest>
            : never
    }[Field<N>]
  | {
      [A in AssociationName<N>]: K extends `${A}_${infer Rest}` ? Readings<Root, TargetOf<N, A>, Rest> : never
    }[AssociationName<N>]

type Truth = 'true' | 'false' | 't' | 'f' | 'on' | 'off' | 'yes' | 'no' | '1' | '0'

/**
 * Whether the server may be able to read the value `V` as a `T`. It converts text, as from a form, so only a value that
 * is sure to be refused is ruled out.
 */
type Fits<V, T> = V extends readonly (infer Item)[]
  ? Fits<Item, T>
  : V extends null | undefined
    ? true
    : string extends V
      ? true
      : [T] extends [never]
        ? true
        : [T] extends [number]
          ? V extends number | bigint | `${number}`
            ? true
            : V extends string | boolean | Date
              ? IsPattern<V>
              : true
          : [T] extends [boolean]
            ? V extends string
              ? Lowercase<V> extends Truth
                ? true
                : IsPattern<V>
              : V extends Date
                ? false
                : true
            : [T, V] extends [infer Names extends string, infer Name extends string]
              ? string extends Names
                ? true
                : Lowercase<Name> extends Lowercase<Names>
                  ? true
                  : IsPattern<V>
              : true

/** Whether a type is text that is not known letter for letter, such as a template literal. */
type IsPattern<V> = V extends string ? (Record<never, never> extends Record<V, 1> ? true : false) : false

type Accepts<Reading, V> = Reading extends [infer T] ? (false extends Fits<V, T> ? never : true) : never

type Checked<N, W> = {
  [K in keyof W]?: K extends 'm'
    ? string
    : K extends 'g'
      ? CheckedGroups<N, W[K]>
      : [Readings<N, N, K>] extends [never]
        ? { unknownWhereKey: K }
        : unknown extends W[K]
          ? unknown
          : true extends Accepts<Readings<N, N, K>, W[K]>
            ? unknown
            : { wrongValueFor: K }
}

type CheckedGroups<N, G> = { [I in keyof G]: Checked<N, G[I]> }

/** The filter `W`, provided that each of its keys and values is valid for the model `N`. Partial, to take `a ? { … } : {}`. */
export type Where<N, W> = (W | Partial<W>) & (N extends keyof Models ? Checked<N, W> : Untyped)

export type Sort<N> = N extends keyof Models ? `${Field<N>}${'' | ' asc' | ' desc' | ' ASC' | ' DESC'}` : string

/** A dotted path of associations. The first three steps are checked. */
export type Include<N, Depth extends unknown[] = []> = N extends keyof Models
  ? Depth['length'] extends 3
    ? string
    : { [A in AssociationName<N>]: A | `${A}.${Include<TargetOf<N, A>, [...Depth, A]>}` }[AssociationName<N>]
  : string

export type Includes<N> = Include<N> | readonly Include<N>[]

export type AnyScope = string | readonly string[] | Record<string, unknown>

/** A name that is only known to be a string is left to the server. */
type CheckedName<N, S> = S extends ScopeName<N> ? S : true extends IsPattern<S> ? S : ScopeName<N>

type CheckedScope<N, S> = S extends string
  ? CheckedName<N, S>
  : S extends readonly (infer Name)[]
    ? readonly CheckedName<N, Name>[]
    : { [K in keyof S]: K extends CheckedName<N, K> ? unknown : { unknownScope: K } }

/** `W` and `S` are the types of `where` and `scope`. */
export interface QueryOptions<N = string, W = Untyped, S = AnyScope> {
  where?: Where<N, W>
  sort?: Sort<N> | readonly Sort<N>[]
  /** The size of the window. 0 asks for the count alone. */
  limit?: number
  offset?: number
  include?: Includes<N>
  /** Scopes that the server defines: a name, a list of names, or an object from name to arguments. */
  scope?: S & AnyScope & CheckedScope<N, S>
  /**
   * How far to count the matches: all of them (`true`), up to a number, or not at all (`false`). Counting makes the
   * server read rows beyond the window. Defaults to the client's `count` option, and that to `true`.
   */
  count?: boolean | number
}

export interface Query<N = string> {
  /** Settles when the server, or storage before it, has answered the latest options. Rejects with a `LiveRecordError`. */
  readonly ready: Promise<void>
  /** In order. The same array until a record enters, moves or leaves. */
  readonly records: readonly RecordOf<N>[]
  /** All matches that the viewer may see, not only the window. A lower bound unless `countIsExact`. */
  readonly count: number
  /** False while there may be more matches than `count`: counting was off, it stopped early, or has not happened yet. */
  readonly countIsExact: boolean
  readonly loading: boolean
  /** The records came from storage, and the server has not answered yet. */
  readonly stale: boolean
  readonly error: LiveRecordError | undefined
  /** Calls `listener` once for each transaction that changes the result. Returns a function that stops it. */
  onChange(listener: (query: Query<N>) => void): () => void
  /** As `onChange`, and calls `listener` at once: the Svelte store contract. */
  subscribe(listener: (query: Query<N>) => void): () => void
  /** Replaces the given options. The present records stay until the new ones are ready. */
  update<const W, const S = AnyScope>(options: QueryOptions<N, W, S>): Promise<void>
  /** Grows the window by `count` records. */
  loadMore(count: number): Promise<void>
  close(): void
}
