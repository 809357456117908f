import { createCable } from './connection/cable.js'
import { borrowCable } from './connection/consumer.js'
import { createHttp } from './connection/http.js'
import { createStatus } from './connection/status.js'
import { createViewer } from './connection/viewer.js'
import { guarded, type Report } from './listeners.js'
import { declareModel, declareSchema, plugins } from './model/declare.js'
import { loadRecords } from './model/load-records.js'
import { modelFactory } from './model/model.js'
import { clientPrototype, parts } from './parts.js'
import { createStore, type Store } from './store/store.js'
import { createSession } from './sync/session.js'
import type { Client, ClientOptions } from './types/client.js'
import type { Model, ModelConfig } from './types/model.js'
import type { Schema } from './types/schema.js'
import { createOutbox } from './writes/outbox.js'
import { createWrites } from './writes/writes.js'

/** A client connects when it is first asked for something. */
export function createClient(options: ClientOptions = {}): Client {
  // The client reports from the middle of its own work, which a failing handler must not cut short.
  const report: Report = (error) => guarded(console.error, () => (options.onError ?? console.error)(error))
  const models: Record<string, Model> = Object.create(null)
  const http = createHttp(options)
  const status = createStatus(report)
  const store: Store = createStore(options, report, (table) => {
    const model = modelFor(table)
    models[table.name] = model as unknown as Model
    return model
  })
  const ownCable = createCable(options, http, status, report, store.ids.resolve)
  let cable = ownCable
  const viewer = createViewer(status)
  const session = createSession(store, status, viewer, () => cable)
  const outbox = createOutbox(http, viewer, status, report)
  const writes = createWrites(store, session, outbox, viewer)
  const modelFor = modelFactory(store, session, writes)

  function disconnect(reason?: string) {
    if (status.state.reason === 'closed') return
    cable.disconnect(reason)
    session.leave()
  }

  function connect() {
    if (status.state.reason === 'closed') return
    viewer.decide(true)
    cable.connect()
    session.schedule()
  }

  const client: Omit<Client, 'transaction' | 'optimistic'> = {
    Model: { all: models, create: (config) => declareModel(store, client as Client, config as ModelConfig) as never },
    helpers: {
      loadRecords: (load) => loadRecords(http, store, load as never),
    },
    plugins,
    connection: status,
    pendingWrites: writes.pending,
    subscriptions: { create: (channel, callbacks) => cable.create(channel, callbacks) },
    init(target) {
      if (!target) return
      const started = /^(re)?connect/.test(status.state.status)
      if (started) disconnect()
      http.pointAt(typeof target === 'string' ? target : target.url)
      cable = typeof target === 'string' ? ownCable : borrowCable(target, status)
      if (started) connect()
    },
    async loadSchema() {
      const schema = await http.authorized<Schema>('GET', 'schema', {})
      declareSchema(store, schema)
      return schema
    },
    onChange: store.listeners.add,
    connect,
    disconnect: () => disconnect(),
    close: () => disconnect('closed'),
  }
  parts.set(client, { store, session, writes, outbox, http, viewer })
  options.storage?.attach(client as Client)
  return Object.setPrototypeOf(client, clientPrototype)
}
