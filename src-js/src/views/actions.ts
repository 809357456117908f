import { storeOf } from '../parts.js'
import type { Client } from '../types/client.js'
import type { Model } from '../types/model.js'
import type { Actions } from '../types/react.js'
import type { Id } from '../types/schema.js'
import { type Attributes, getOrAdd } from '../values.js'

function actionsOf(model: Model): Actions[string] {
  const find = (id: Id) => model.all[id] ?? new model({ id })
  return {
    add: (attributes) => model.insert(attributes),
    update: ({ id, ...attributes }: Attributes) => find(id as Id).save(attributes),
    remove: (id) => find(id).remove(),
  }
}

export function createActions(client: Client): Actions {
  const byModel = new Map<string, Actions[string]>()
  const get = (_: object, name: string | symbol) =>
    // Tools probe objects for `then` and the like; a model's name is a Java class's.
    (typeof name === 'string' && /^\p{Lu}/u.test(name)) || name in client.Model.all
      ? getOrAdd(byModel, name as string, () => actionsOf(storeOf(client).table(name as string).model as never))
      : undefined
  return new Proxy({}, { get })
}
