import {
  type App,
  type ComputedRef,
  computed,
  type InjectionKey,
  inject,
  type MaybeRefOrGetter,
  onScopeDispose,
  type Ref,
  shallowRef,
  ssrContextKey,
  toValue,
  watch,
} from 'vue'
import { storeOf } from './parts.js'
import type { Table } from './store/table.js'
import type { Client, ConnectionState } from './types/client.js'
import type { AnyScope, Includes, QueryOptions } from './types/query.js'
import type { Actions, ModelRef, QueryState, RecordState, Skippable } from './types/react.js'
import type { Id, ModelName } from './types/schema.js'
import { createActions } from './views/actions.js'
import { LOADING, queryState, requestOf } from './views/query-state.js'
import { NO_RECORD, recordView } from './views/record-view.js'

export type { Actions, Row } from './types/react.js'

/** A ref for each member, so that the whole can be destructured. */
export type Refs<T> = { readonly [K in keyof T]-?: ComputedRef<T[K]> }

const CLIENT: InjectionKey<Client> = Symbol('LiveRecord client')

/** `app.use(liveRecordPlugin, client)` */
export const liveRecordPlugin = {
  install(app: App, client: Client): void {
    app.provide(CLIENT, client)
  },
}

export function useClient(): Client {
  const client = inject(CLIENT, null)
  if (!client) throw new Error('LiveRecord composables need app.use(liveRecordPlugin, client), and to run in setup()')
  return client
}

function useTable(model: ModelRef<string>): Table {
  return storeOf(useClient()).table(typeof model === 'string' ? model : model.modelName)
}

/** A server never unmounts a component, so nothing that it opened would be closed. */
const isOnServer = () => !!inject(ssrContextKey, null)

function refsOf<T extends object>(state: Ref<T>): Refs<T> {
  const names = Object.keys(state.value) as (keyof T)[]
  return Object.fromEntries(names.map((name) => [name, computed(() => state.value[name])])) as Refs<T>
}

/** A live query. The options may be a ref or a getter. The old rows stay until the new ones are ready. */
export function useQuery<
  N extends ModelName,
  const W,
  const S = AnyScope,
  const I extends Includes<N> | undefined = undefined,
>(
  model: ModelRef<N>,
  options:
    | (() => QueryOptions<N, W, S> & Skippable & ({ include: I } | object))
    | Readonly<Ref<QueryOptions<N, W, S> & Skippable & ({ include: I } | object)>>
    | (QueryOptions<N, W, S> & Skippable & ({ include: I } | { call?: never })) = {},
): Refs<QueryState<N, I>> {
  const table = useTable(model)
  const state = shallowRef(LOADING)
  const query = queryState(table, (next) => (state.value = next))
  if (!isOnServer()) watch(() => requestOf(table, toValue(options as object)), query.ask, { immediate: true })
  onScopeDispose(query.close)
  return refsOf(state) as never
}

/** Follows one record by id. */
export function useRecord<N extends ModelName>(
  model: ModelRef<N>,
  id: MaybeRefOrGetter<Id | null | undefined>,
): Refs<RecordState<N>> {
  const table = useTable(model)
  const state = shallowRef(NO_RECORD)
  function follow(now: Id | null | undefined, _: unknown, onCleanup: (cleanup: () => void) => void) {
    const view = recordView(table, now)
    const changed = () => (state.value = view.read())
    onCleanup(view.subscribe(changed))
    changed()
  }
  if (!isOnServer()) watch(() => toValue(id), follow, { immediate: true })
  return refsOf(state) as never
}

function refOf<T>(value: T, onChange: (listener: (value: T) => void) => () => void): ComputedRef<T> {
  const state = shallowRef(value)
  if (!isOnServer()) onScopeDispose(onChange((next) => (state.value = next)))
  return computed(() => state.value)
}

export function useConnection(): ComputedRef<ConnectionState> {
  const { connection } = useClient()
  return refOf(connection.state, connection.onChange)
}

/** How many writes wait for the server's verdict. */
export function usePendingWrites(): ComputedRef<number> {
  const { pendingWrites } = useClient()
  return refOf(pendingWrites.count, pendingWrites.onChange)
}

/** Optimistic writes: `act.Book.add({…})`, `act.Book.update({id, …})` and `act.Book.remove(id)`. */
export function useAct(): Actions {
  return createActions(useClient())
}
