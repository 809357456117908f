import type { Model, ModelConfig, RecordOf } from './model.js'
import type { Id, ModelName, Schema, Untyped } from './schema.js'

export interface ClientOptions {
  /** The socket's address. In a browser it may be relative, and defaults to `live-record/cable`. It is resolved at once. */
  url?: string
  WebSocket?: new (url: string, protocols: string[]) => unknown
  fetch?: (url: string, init: RequestInit) => Promise<Response>
  /** Gives a bearer token. It is asked again for each connection and each write. */
  token?: () => string | null | undefined | Promise<string | null | undefined>
  /**
   * Whether to poll when the socket cannot open. On by default, except where `WebSocket` is given without `fetch`:
   * the polls would lack whatever credentials that class adds.
   */
  fallback?: boolean
  /** The `count` option of queries that give none. Defaults to `true`, an exact count. */
  count?: boolean | number
  /** For how many milliseconds a closed query stays live, so that an equal one has its records at once. Defaults to 0. */
  keepWarm?: number
  /** Keeps records and waiting writes on the device. `@liverecord/client/storage` makes one. */
  storage?: ClientStorage
  /** Gets what callbacks throw, unhandled refusals, failures to connect and stalled writes. Defaults to `console.error`. */
  onError?: (error: unknown) => void
}

export interface ClientStorage {
  /** `createClient` calls this. */
  attach(client: Client): void
  /** Erases the stored records, and the stored writes of every viewer. Rejects if that fails. */
  clear(): Promise<void>
}

export interface ConnectionState {
  /** Only `connect()` leaves `disconnected`. */
  readonly status: 'idle' | 'connecting' | 'connected' | 'reconnecting' | 'disconnected'
  readonly transport?: 'websocket' | 'polling'
  /** Set while the client is connected, but the server cannot keep its records current, as when the database is away. */
  readonly behind?: true
  /** Why the client is not connected, or only polls, such as `unauthorized` or `unreachable`. */
  readonly reason?: string
  readonly message?: string
}

export interface Connection {
  readonly state: ConnectionState
  onChange(listener: (state: ConnectionState) => void): () => void
  /** As `onChange`, and calls `listener` at once: the Svelte store contract. */
  subscribe(listener: (state: ConnectionState) => void): () => void
}

/** The writes that wait for the server's verdict, including those whose author is signed out. */
export interface PendingWrites {
  readonly count: number
  onChange(listener: (count: number) => void): () => void
  /** As `onChange`, and calls `listener` at once: the Svelte store contract. */
  subscribe(listener: (count: number) => void): () => void
}

export interface ChannelCallbacks {
  connected?(details?: { reconnected?: boolean }): void
  disconnected?(details?: { willAttemptReconnect?: boolean }): void
  received?(message: Untyped[string]): void
  rejected?(): void
}

export interface ChannelSubscription {
  /** Returns false, and sends nothing, while there is no connection. */
  perform(action: string, data?: object): boolean
  send(data: object): boolean
  unsubscribe(): void
}

export interface Subscriptions {
  /** The members of `callbacks` become members of the subscription, as in Action Cable. */
  create<C extends object>(
    channel: string | { channel: string; [parameter: string]: unknown },
    callbacks?: C & ChannelCallbacks & ThisType<C & ChannelSubscription>,
  ): C & ChannelSubscription
}

/** What the client needs of an Action Cable consumer. */
export interface Consumer {
  readonly url: string
  readonly subscriptions: { create(channel: Untyped[string], callbacks: Untyped[string]): unknown }
  connect(): unknown
  disconnect(): unknown
}

/** One record's part in a transaction. */
export interface Change {
  readonly model: string
  readonly id: Id
  readonly record: RecordOf
  /** Absent when the record enters the store. */
  readonly before?: Untyped
  /** Absent when the record leaves the store. */
  readonly after?: Untyped
  /** Why it left: deleted, hidden by a policy or a pending write, or no longer held by anything. */
  readonly cause?: 'destroyed' | 'hidden' | 'released'
}

export interface Plugin {
  applyToModel(model: Model, setting: unknown, client: Client): void
}

export interface LoadOptions<N = string> {
  modelName: N
  /** Defaults to the page's own address. */
  url?: string
  onLoad?: (records: RecordOf<N>[]) => void
  onError?: (response: Response | undefined, status: 'error', error: unknown) => void
}

export interface Client {
  readonly Model: {
    readonly all: { readonly [N in ModelName]: Model<N> }
    /** Declares a model, or adds to the one of that name. */
    create<N extends ModelName, C = unknown, M = unknown>(config: ModelConfig<N, C, M>): Model<N, M> & C
  }
  readonly helpers: {
    /** Fetches JSON from one of the application's own routes and calls `create()` on each record in it. */
    loadRecords<N extends ModelName>(options: LoadOptions<N>): Promise<void>
  }
  /** By the name that `Model.create` knows them under. All clients share them. */
  readonly plugins: Record<string, Plugin>
  readonly connection: Connection
  readonly pendingWrites: PendingWrites
  /** Application channels, over the same connection. */
  readonly subscriptions: Subscriptions
  /** Sets the socket's address, or an Action Cable consumer to use in place of the client's own connection. */
  init(target?: string | Consumer): void
  /** Declares every model that the viewer may know, with its accessors, associations and version attribute. */
  loadSchema(): Promise<Schema>
  /** Calls `listener` once for each transaction that changes the store. Returns a function that stops it. */
  onChange(listener: (changes: readonly Change[]) => void): () => void
  /** Shakes hands anew, as whoever the browser now is, and resumes. */
  connect(): void
  /** Goes offline until `connect()`. Records stay, and writes wait. */
  disconnect(): void
  /** Ends the client for good. Unanswered queries and writes reject with `closed`. */
  close(): void
}
