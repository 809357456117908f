import type { Store } from '../store/store.js'
import type { Constructor } from '../store/table.js'
import type { Client, Plugin } from '../types/client.js'
import type { Model, ModelConfig } from '../types/model.js'
import type { Schema } from '../types/schema.js'
import { defineMethod } from '../values.js'

export const plugins: Record<string, Plugin> = {}

function extend(target: object, methods: unknown, reserved: RegExp): void {
  for (const [name, value] of Object.entries(methods ?? {})) {
    if (reserved.test(name)) throw new TypeError(`The method name ${name} is reserved`)
    defineMethod(target, name, value)
  }
}

export function declareModel(store: Store, client: Client, config: ModelConfig): Constructor {
  if (!config.modelName) throw new TypeError('Model.create needs a modelName')
  const table = store.table(config.modelName)
  const { model } = table
  // Names that the gem did not have, such as `save`, are free: code written for it may use them.
  extend(model, config.classMethods, /^(all|autoload|modelName|(un)?subscribe|(add|remove)Callback)$/)
  extend(
    model.prototype,
    config.instanceMethods,
    /^(create|update|destroy|attributes|changes|subscription|isSubscribed|modelName|(un)?subscribe|(add|remove)Callback)$/,
  )
  for (const owner of [true, false]) {
    for (const [name, { modelName, foreignKey }] of Object.entries((owner ? config.belongsTo : config.hasMany) ?? {})) {
      table.associate(name, { model: modelName, foreignKey, owner, many: !owner })
    }
  }
  table.hooks.addAll(config.callbacks)
  table.version = config.version ?? table.version
  for (const [name, setting] of Object.entries(config.plugins ?? {})) {
    if (!setting) continue
    const plugin = plugins[name]
    if (plugin) plugin.applyToModel(model as unknown as Model, setting, client)
    else store.report(new TypeError(`Unknown plugin ${name}. For LiveDOM, import '@liverecord/client/dom'`))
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
