import type { LiveRecordError } from '../error.js'
import type { RecordOf } from './model.js'
import type { AssociationName, AttributesOf, Id, ModelName, Related, TargetOf } from './schema.js'

/** A model, or its name. */
export type ModelRef<N> = N | { readonly modelName: N }

/** The rest of each path in `I` that starts with the association `A`, or `false` where `I` may have no such path. */
type Below<I, A extends string> = I extends readonly [infer First, ...infer Others]
  ? false extends Below<First, A>
    ? Below<Others, A>
    : [...Extract<Below<First, A>, unknown[]>, ...OrEmpty<Below<Others, A>>]
  : I extends `${A}.${infer Rest}`
    ? [Rest]
    : I extends A
      ? []
      : false

type OrEmpty<Paths> = Paths extends unknown[] ? Paths : []

type Included<N, I> = { [A in AssociationName<N>]: false extends Below<I, A> ? never : A }[AssociationName<N>]

/**
 * A record's attributes with its included associations, as plain data. It is a new object after each change. The lists
 * that the paths `I` include are always there. A single related record can be missing or hidden even so.
 */
export type Row<N = string, I = []> = Readonly<AttributesOf<N>> & {
  readonly [A in Included<N, I>]: Related<N, A, Row<TargetOf<N, A>, Below<I, A>>>
} & {
  readonly [A in Exclude<AssociationName<N>, Included<N, I>>]?: Related<N, A, Row<TargetOf<N, A>>>
} & {
  /** For `key`: it stays the same when an inserted record gets its id. Not enumerable. */
  readonly clientKey: string
  /** Whether it shows a write that the server has not confirmed yet. Not enumerable. */
  readonly hasPendingWrites: boolean
}

export interface LoadState {
  loading: boolean
  error: LiveRecordError | undefined
}

export interface QueryState<N = string, I = []> extends LoadState {
  records: readonly Row<N, I>[]
  count: number
  countIsExact: boolean
  /** The rows are stored or initial ones, and the server has not answered yet. */
  stale: boolean
}

export interface Skippable {
  /** Asks for nothing, and gives no rows. */
  skip?: boolean
}

/** A query's answer as plain JSON, with included associations nested. */
export interface InitialData<N = string> {
  records: readonly (Partial<AttributesOf<N>> & { id: Id })[]
  /** Without it, the count is a lower bound. */
  count?: number
}

export interface RecordState<N = string> extends LoadState {
  /** Undefined while it loads, and if it is hidden or does not exist. */
  record: Row<N> | undefined
}

/** Optimistic writes, by model name. */
export type Actions = {
  readonly [N in ModelName]: {
    add(attributes: Partial<AttributesOf<N>>): Promise<RecordOf<N>> & { record: RecordOf<N> }
    update(attributes: Partial<AttributesOf<N>> & { id: Id }): Promise<RecordOf<N>>
    remove(id: Id): Promise<RecordOf<N>>
  }
}
