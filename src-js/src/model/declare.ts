import type { Store } from '../store/store.js'
import type { Constructor } from '../store/table.js'
import type { Plugin } from '../types/client.js'
import type { Model, ModelConfig } from '../types/model.js'
import type { Schema } from '../types/schema.js'

/** Names that the gem did not have, such as `save`, are free: code written for it may use them. */
const RESERVED_ON_MODEL = /^(all|modelName|prototype|(un)?subscribe|autoload|(add|remove)Callback)$/
const RESERVED_ON_RECORD =
  /^(attributes|changes|constructor|modelName|create|update|destroy|(un)?subscribe|subscription|isSubscribed|(add|remove)Callback)$/

function extend(target: object, methods: unknown, reserved: RegExp): void {
  for (const [name, value] of Object.entries(methods ?? {})) {
    if (reserved.test(name)) throw new TypeError(`${name} is reserved by LiveRecord. Give the method another name`)
    Object.defineProperty(target, name, { value, writable: true, configurable: true })
  }
}

export function declareModel(store: Store, plugins: Record<string, Plugin>, config: ModelConfig): Constructor {
  if (!config?.modelName) throw new TypeError('Model.create needs a modelName')
  const table = store.table(config.modelName)
  const { model } = table
  extend(model, config.classMethods, RESERVED_ON_MODEL)
  extend(model.prototype, config.instanceMethods, RESERVED_ON_RECORD)
  for (const owner of [true, false]) {
    for (const [name, { modelName, foreignKey }] of Object.entries((owner ? config.belongsTo : config.hasMany) ?? {})) {
      table.associate(name, { model: modelName, foreignKey, owner, many: !owner })
    }
  }
  table.callbacks.addAll(config.callbacks)
  table.version = config.version ?? table.version
  table.declared = true
  for (const [name, setting] of Object.entries(config.plugins ?? {})) {
    if (!setting) continue
    const plugin = plugins[name]
    if (!plugin) throw new TypeError(`Unknown plugin ${name}. Add it to the client's plugins first`)
    plugin.applyToModel(model as unknown as Model, setting)
  }
  return model
}

export function declareSchema(store: Store, schema: Schema): void {
  for (const [model, { attributes, associations, version }] of Object.entries(schema.models)) {
    const table = store.table(model)
    for (const [name, association] of Object.entries(associations)) table.associate(name, association)
    table.learn(attributes)
    table.version ??= version ?? undefined
  }
}
