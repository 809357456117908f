import type { LiveRecordError } from '../error.js'
import type { RecordOf } from './model.js'
import type { AssociationName, AttributesOf, Id, ModelName, Related, TargetOf } from './schema.js'

/** A model, or its name. */
export type ModelRef<N> = N | { readonly modelName: N }

/** A record's attributes with its included associations, as plain data. It is a new object after each change. */
export type Row<N = string> = Readonly<AttributesOf<N>> & {
  readonly [A in AssociationName<N>]?: Related<N, A, Row<TargetOf<N, A>>>
} & {
  /** For `key`: it stays the same when an inserted record gets its id. Not enumerable. */
  readonly clientKey: string
}

export interface LoadState {
  loading: boolean
  error: LiveRecordError | undefined
}

export interface QueryState<N = string> extends LoadState {
  records: readonly Row<N>[]
  count: number
  countIsExact: boolean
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
