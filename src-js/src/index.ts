import { createClient } from './client.js'
import type { Client } from './types/client.js'

export { LiveRecordError } from './error.js'
export type {
  Change,
  ChannelCallbacks,
  ChannelSubscription,
  Client,
  ClientOptions,
  ClientStorage,
  Connection,
  ConnectionState,
  Consumer,
  LoadOptions,
  PendingWrites,
  Plugin,
} from './types/client.js'
export type { CallbackName, Feed, FeedOptions, Model, ModelConfig, RecordOf, Subscription } from './types/model.js'
export type { Query, QueryOptions } from './types/query.js'
export type { AttributesOf, Id, ModelName, Models, Schema } from './types/schema.js'
export { createClient }

/** A ready-made client, for code written for the gem's `LiveRecord.init(…)`. */
export const LiveRecord: Client = /* @__PURE__ */ createClient()
