import { createCable } from './connection/cable.js'
import { borrowCable } from './connection/consumer.js'
import { Http } from './connection/http.js'
import { createStatus } from './connection/status.js'
import { declareModel, declareSchema, plugins } from './model/declare.js'
import { loadRecords } from './model/load-records.js'
import { modelFactory } from './model/model.js'
import { Store, stores } from './store/store.js'
import { Session } from './sync/session.js'
import type { Client, ClientOptions } from './types/client.js'
import type { Model, ModelConfig } from './types/model.js'
import type { Schema } from './types/schema.js'
import { Outbox } from './writes/outbox.js'
import { Writes } from './writes/writes.js'

/** A client connects when it is first asked for something. */
export function createClient(options: ClientOptions = {}): Client {
  const report = options.onError ?? ((error) => console.error(error))
  const models: Record<string, Model> = Object.create(null)
  const http = new Http(options)
  const status = createStatus(report)
  const ownCable = createCable(options, http, status, report)
  let cable = ownCable
  const store: Store = new Store(report, (table) => {
    const model = modelFor(table)
    models[table.name] = model as unknown as Model
    return model
  })
  store.defaultCount = options.count ?? true
  const session = new Session(store, status, () => cable)
  const modelFor = modelFactory(store, session, new Writes(store, session, new Outbox(options, http, status)))

  function disconnect(reason?: string) {
    if (status.state.reason === 'closed') return
    cable.disconnect(reason)
    session.leave()
  }

  function connect() {
    if (status.state.reason === 'closed') return
    cable.connect()
    session.schedule()
  }

  const client: Client = {
    Model: { all: models, create: (config) => declareModel(store, client, config as ModelConfig) as never },
    helpers: {
      loadRecords: (load) => loadRecords(http, store.table(load.modelName).model as never, load as never, report),
    },
    plugins,
    connection: status,
    subscriptions: { create: (channel, callbacks) => cable.create(channel, callbacks) },
    init(target) {
      if (!target) return
      const started = /^(re)?connect/.test(status.state.status)
      if (started) disconnect()
      const borrowed = typeof target !== 'string'
      http.url = borrowed ? target.url : target
      cable = borrowed ? borrowCable(target, status) : ownCable
      if (started) connect()
    },
    async loadSchema() {
      const schema = await http.call<Schema>('GET', 'schema', { token: await options.token?.() })
      declareSchema(store, schema)
      return schema
    },
    onChange: store.listeners.add,
    connect,
    disconnect: () => disconnect(),
    close: () => disconnect('closed'),
  }
  stores.set(client, store)
  return client
}
