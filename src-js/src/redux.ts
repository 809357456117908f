import type { Client } from './types/client.js'
import type { AttributesOf, Id, ModelName, Untyped } from './types/schema.js'

/** One model's records, in the shape of Redux Toolkit's entity adapter. */
export interface Slice<N = string> {
  ids: Id[]
  entities: Record<Id, AttributesOf<N>>
}

export type SliceReducer<N = string> = (state: Slice<N> | undefined, action: { type: string }) => Slice<N>

/** By model, then by id. */
export type RecordsByModel = Record<string, Record<Id, Untyped>>

/** One transaction. Records are whole, and `deletes` has all that left the store, for whatever reason. */
export type CommitAction = {
  type: typeof COMMIT
  payload: { creates: RecordsByModel; updates: RecordsByModel; deletes: RecordsByModel }
}

export const COMMIT = 'liveRecord/commit'
export const MODEL_UPDATES = 'server_event/MODEL_UPDATES'

function sliceReducer<N>(type: string, model: string): SliceReducer<N> {
  return (state = { ids: [], entities: {} }, action: Untyped) => {
    if (action.type !== type) return state
    const part = (name: string) => Object.entries<AttributesOf<N>>((action.payload ?? action)[name]?.[model] ?? {})
    const written = [...part('creates'), ...part('updates')]
    const deleted = part('deletes').filter(([id]) => Object.hasOwn(state.entities, id))
    if (!written.length && !deleted.length) return state

    // Spread and fromEntries define keys, so an id such as __proto__ stays a key.
    const entities = { ...state.entities, ...Object.fromEntries(written) }
    const added = new Map(written.filter(([id]) => !Object.hasOwn(state.entities, id)))
    for (const [id] of part('deletes')) delete entities[id]
    if (!added.size && !deleted.length) return { ids: state.ids, entities }
    const ids = [...state.ids, ...[...added].map(([id, record]) => (record as Untyped).id ?? id)]
    return { ids: ids.filter((id) => Object.hasOwn(entities, id)), entities }
  }
}

/** The slice of one model, fed by `syncStore`. */
export function modelReducer<N extends ModelName>(model: N): SliceReducer<N> {
  return sliceReducer(COMMIT, model)
}

/** The slice of one model, fed by a channel's `MODEL_UPDATES` messages: dispatch them as they come. */
export function modelUpdatesReducer<N extends string>(model: N): SliceReducer<N> {
  return sliceReducer(MODEL_UPDATES, model)
}

/** Dispatches what the client holds now, then one action for each transaction. Returns a function that stops it. */
export function syncStore(client: Client, store: { dispatch(action: CommitAction): unknown }): () => void {
  function dispatch(changes: readonly { model: string; before?: Untyped; after?: Untyped }[]) {
    const payload = { creates: {}, updates: {}, deletes: {} } as CommitAction['payload']
    const note = (group: RecordsByModel, model: string, id: Id, value: Untyped) => {
      if (!Object.hasOwn(group, model)) define(group, model, {})
      define(group[model] as object, id, value)
    }
    for (const { model, before, after } of changes) {
      const stays = before && after && `${before.id}` === `${after.id}`
      if (before && !stays) note(payload.deletes, model, before.id, {})
      if (!after) continue
      note(stays ? payload.updates : payload.creates, model, after.id, after)
      // An inserted record may take over the id of its pushed twin.
      delete payload.deletes[model]?.[after.id]
    }
    if (changes.length) store.dispatch({ type: COMMIT, payload })
  }

  const stop = client.onChange(dispatch)
  dispatch(
    Object.entries(client.Model.all).flatMap(([model, { all }]) =>
      Object.values(all).map((record) => ({ model, after: record.attributes })),
    ),
  )
  return stop
}

function define(target: object, key: Id, value: unknown): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
}
