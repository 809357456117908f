import type { AnyScope, Query, QueryOptions, Where } from './query.js'
import type {
  AssociationName,
  AttributeName,
  AttributesOf,
  Id,
  ModelName,
  Models,
  Related,
  TargetOf,
  Untyped,
} from './schema.js'

export type CallbackName =
  | 'on:connect'
  | 'on:disconnect'
  | 'on:responseError'
  | 'on:response_error'
  | `${'before' | 'after'}:${'create' | 'update' | 'createOrUpdate' | 'destroy'}`

/** `this` is the record. Only `on:responseError` has arguments. */
export type RecordCallback<N = string> = (this: RecordOf<N>, code: string, message: string) => void

export interface HasCallbacks<N> {
  /** Returns the callback, or false if it was there already. */
  addCallback(name: CallbackName, callback: RecordCallback<N>): RecordCallback<N> | false
  /** Returns the callback, or false if it was not there. */
  removeCallback(name: CallbackName, callback: RecordCallback<N>): RecordCallback<N> | false
}

export interface Subscription {
  unsubscribe(): void
}

export interface RecordMethods<N> extends HasCallbacks<N> {
  /** A new object after each change. It lacks what the viewer may not see. */
  readonly attributes: Readonly<AttributesOf<N>>
  /** Old and new values, during update callbacks only. */
  readonly changes: { [A in AttributeName<N>]?: [AttributesOf<N>[A], AttributesOf<N>[A]] }
  /** A key for lists that stays the same when an inserted record gets its id. */
  readonly clientKey: string
  readonly subscription: Subscription | undefined
  modelName(): N
  /** Puts the record in the store and follows it. Local only. */
  create(): this
  /** Local only. */
  update(attributes: Partial<AttributesOf<N>>): this
  /** Takes the record from the store. Local only. */
  destroy(): this
  subscribe(options?: { reload?: boolean }): Subscription
  unsubscribe(): void
  isSubscribed(): boolean
  /** Whether it shows a write that the server has not confirmed yet. */
  hasPendingWrites(): boolean
  /** Shows the change at once and writes it to the server. A refusal rolls it back. */
  save(attributes: Partial<AttributesOf<N>>): Promise<RecordOf<N>>
  /** Hides the record at once and deletes it on the server. A refusal brings it back. */
  remove(): Promise<RecordOf<N>>
  toJSON(): AttributesOf<N>
}

type Accessors<N> = { [A in Exclude<AttributeName<N>, keyof RecordMethods<N> | 'then'>]: () => AttributesOf<N>[A] } & {
  [A in AssociationName<N>]: () => Related<N, A, RecordOf<TargetOf<N, A>>>
}

/** A record, with an accessor for each attribute and association. */
export type RecordOf<N = string> = RecordMethods<N> & (N extends keyof Models ? Accessors<N> : Untyped)

export interface FeedCallbacks<N> {
  'on:connect'?: () => void
  'on:disconnect'?: () => void
  'on:responseError'?: (code: string, message: string) => void
  'on:response_error'?: (code: string, message: string) => void
  'before:create'?: (record: RecordOf<N>) => void
  'after:create'?: (record: RecordOf<N>) => void
  'before:createOrUpdate'?: (record: RecordOf<N>) => void
  'after:createOrUpdate'?: (record: RecordOf<N>) => void
  'after:reload'?: (ids: Id[]) => void
}

export interface FeedOptions<N = string, W = Untyped> {
  where?: Where<N, W>
  /** Also deliver the records that match now. */
  reload?: boolean
  callbacks?: FeedCallbacks<N>
}

export interface Feed extends Subscription {
  readonly ready: Promise<void>
}

/** `M` holds the application's own instance methods. */
export interface Model<N = string, M = unknown> extends HasCallbacks<N> {
  new (attributes: Partial<AttributesOf<N>>): RecordOf<N> & M
  readonly modelName: N
  /** The store, by id. */
  readonly all: Readonly<Record<Id, RecordOf<N> & M>>
  /** Delivers new records that match, and follows them. */
  subscribe<const W>(options?: FeedOptions<N, W>): Feed
  /** Delivers new and changed records that match, and follows them. */
  autoload<const W>(options?: FeedOptions<N, W>): Feed
  unsubscribe(feed: Subscription): void
  query<const W, const S = AnyScope>(options?: QueryOptions<N, W, S>): Query<N>
  /** Shows `record` at once, under a temporary id, and writes it to the server. A refusal takes it back. */
  insert(attributes: Partial<AttributesOf<N>>): Promise<RecordOf<N> & M> & { record: RecordOf<N> & M }
}

export interface ModelConfig<N = string, C = unknown, M = unknown> {
  modelName: N
  belongsTo?: Record<string, { foreignKey: AttributeName<N>; modelName: ModelName }>
  hasMany?: Record<string, { foreignKey: string; modelName: ModelName }>
  callbacks?: { [Name in CallbackName]?: RecordCallback<N> | RecordCallback<N>[] }
  classMethods?: C & ThisType<Model<N, M> & C>
  instanceMethods?: M & ThisType<RecordOf<N> & M>
  plugins?: Record<string, unknown>
  /** The `@Version` attribute, which `save` then sends along. `loadSchema` sets it too. */
  version?: AttributeName<N>
}
