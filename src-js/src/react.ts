import {
  createContext,
  createElement,
  type ReactElement,
  type ReactNode,
  useCallback,
  useContext,
  useEffect,
  useMemo,
  useSyncExternalStore,
} from 'react'
import { toRequest } from './query/request.js'
import { Rows } from './react/rows.js'
import { NO_RECORD, NO_ROWS, onAnyChange, queryView, recordView } from './react/views.js'
import { storeOf } from './store/store.js'
import type { Table } from './store/table.js'
import type { Client, ConnectionState } from './types/client.js'
import type { Model } from './types/model.js'
import type { AnyScope, Include, Includes, QueryOptions } from './types/query.js'
import type { Actions, LoadState, ModelRef, QueryState, RecordState, Row } from './types/react.js'
import type { Id, ModelName } from './types/schema.js'
import { type Attributes, getOrAdd } from './values.js'

export type { Actions, LoadState, QueryState, RecordState, Row } from './types/react.js'

const ClientContext = createContext<Client | undefined>(undefined)
const IDLE: ConnectionState = { status: 'idle' }

export function LiveRecordProvider(props: { client: Client; children?: ReactNode }): ReactElement {
  return createElement(ClientContext.Provider, { value: props.client }, props.children)
}

export function useClient(): Client {
  const client = useContext(ClientContext)
  if (!client) throw new Error('LiveRecord hooks need a <LiveRecordProvider client={…}> above them')
  return client
}

function useTable(model: ModelRef<string>): Table {
  return storeOf(useClient()).table(typeof model === 'string' ? model : model.modelName)
}

export function useConnection(): ConnectionState {
  const { connection } = useClient()
  return useSyncExternalStore(
    connection.onChange,
    () => connection.state,
    () => IDLE,
  )
}

/** How many writes wait for the server's verdict. */
export function usePendingWrites(): number {
  const { pendingWrites } = useClient()
  return useSyncExternalStore(
    pendingWrites.onChange,
    () => pendingWrites.count,
    () => 0,
  )
}

function useQueryState(model: ModelRef<string>, options: unknown, withRows: boolean) {
  const table = useTable(model)
  const wanted = toRequest(table, options as QueryOptions)
  const request = JSON.stringify(wanted)
  const view = useMemo(() => queryView(table, withRows), [table, withRows])
  // Effects run in order, so the view knows its request before React subscribes.
  useEffect(() => view.brake.rendered(request, current && !state.loading))
  const state = useSyncExternalStore(
    view.subscribe,
    () => view.read(`${wanted.include}`),
    () => NO_ROWS,
  )
  const current = view.brake.isEquivalent(state.asked, request)
  return useMemo(() => {
    const { asked, ...shown } = state
    return current ? shown : { ...shown, loading: true }
  }, [state, current])
}

/** A live query. When the options change, the old rows stay, with `loading` true, until the new ones are ready. */
export function useQuery<
  N extends ModelName,
  const W,
  const S = AnyScope,
  const I extends Includes<N> | undefined = undefined,
>(
  model: ModelRef<N>,
  // Inferred from an optional property, `I` would lose the `undefined` of an include that is only sometimes given.
  options: QueryOptions<N, W, S> & ({ include: I } | object) = {},
): QueryState<N, I> {
  return useQueryState(model, options, true) as never
}

/** Holds a query's records in the store, for `useEager` or Redux, without rendering again when they change. */
export function useSub<N extends ModelName, const W, const S = AnyScope>(
  subscription: { model: ModelRef<N> } & QueryOptions<N, W, S>,
): LoadState {
  const { model, ...options } = subscription
  const { loading, error } = useQueryState(model, options, false)
  return { loading, error }
}

/** Follows one record by id. */
export function useRecord<N extends ModelName>(model: ModelRef<N>, id: Id | null | undefined): RecordState<N> {
  const table = useTable(model)
  const view = useMemo(() => recordView(table, id), [table, id])
  return useSyncExternalStore(view.subscribe, view.read, () => NO_RECORD) as never
}

/** Reads a record and its associations from the store. It subscribes to nothing: something else must hold them. */
export function useEager<N extends ModelName, const I extends readonly Include<N>[] = readonly Include<N>[]>(
  model: ModelRef<N>,
  id: Id,
  include?: I,
): Row<N, I> | undefined {
  const table = useTable(model)
  const paths = include?.join()
  const rows = useMemo(() => new Rows(paths ? paths.split(',') : []), [paths])
  const read = () => {
    const record = table.all[id]
    return record && rows.of(record)
  }
  const subscribe = useCallback((listener: () => void) => onAnyChange(table.store, listener), [table])
  return useSyncExternalStore(subscribe, read, () => undefined) as never
}

function actionsOf(model: Model): Actions[string] {
  const find = (id: Id) => model.all[id] ?? new model({ id })
  return {
    add: (attributes) => model.insert(attributes),
    update: ({ id, ...attributes }: Attributes) => find(id as Id).save(attributes),
    remove: (id) => find(id).remove(),
  }
}

/** Optimistic writes: `act.Book.add({…})`, `act.Book.update({id, …})` and `act.Book.remove(id)`. */
export function useAct(): Actions {
  const client = useClient()
  return useMemo(() => {
    const byModel = new Map<string, Actions[string]>()
    const get = (_: object, name: string | symbol) =>
      // Tools probe objects for `then` and the like; a model's name is a Java class's.
      (typeof name === 'string' && /^\p{Lu}/u.test(name)) || name in client.Model.all
        ? getOrAdd(byModel, name as string, () => actionsOf(storeOf(client).table(name as string).model as never))
        : undefined
    return new Proxy({}, { get })
  }, [client])
}
