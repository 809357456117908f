'use client'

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
import { storeOf } from './parts.js'
import { toRequest } from './query/request.js'
import { useInitialData } from './react/initial-data.js'
import { NO_ROWS, queryView } from './react/query-view.js'
import { awaitAnswer } from './react/suspense.js'
import type { Table } from './store/table.js'
import type { Client, ConnectionState } from './types/client.js'
import type { AnyScope, Include, Includes, QueryOptions } from './types/query.js'
import type {
  Actions,
  InitialData,
  LoadState,
  ModelRef,
  QueryState,
  RecordState,
  Row,
  Skippable,
} from './types/react.js'
import type { Id, ModelName } from './types/schema.js'
import { noop } from './values.js'
import { createActions } from './views/actions.js'
import { onAnyChange } from './views/changes.js'
import { SKIPPED } from './views/query-state.js'
import { NO_RECORD, recordView } from './views/record-view.js'
import { Rows } from './views/rows.js'

export type { Actions, InitialData, LoadState, QueryState, RecordState, Row } from './types/react.js'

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

const subscribeToNothing = () => noop

function useQueryState(model: ModelRef<string>, given: object, withRows: boolean, suspends = false) {
  const table = useTable(model)
  const { skip, initialData, ...options } = given as QueryOptions & Skippable & { initialData?: InitialData }
  const wanted = toRequest(table, skip ? {} : options)
  const request = JSON.stringify(wanted)
  // biome-ignore lint/correctness/useExhaustiveDependencies: a query that was skipped starts over, with no old rows
  const view = useMemo(() => queryView(table, withRows), [table, withRows, !skip])
  // Effects run in order, so the view knows its request before React subscribes.
  useEffect(() => {
    if (!skip) view.brake.rendered(request, current && !state.loading)
  })
  const state = useSyncExternalStore(
    skip ? subscribeToNothing : view.subscribe,
    () => (skip ? NO_ROWS : view.read(wanted)),
    () => NO_ROWS,
  )
  const current = view.brake.isEquivalent(state.asked, request)
  const live = useMemo(() => {
    const { asked, ...shown } = state
    return current ? shown : { ...shown, loading: true }
  }, [state, current])
  const initial = useInitialData(initialData, wanted, !skip && !live.loading && !live.stale)
  if (skip) return SKIPPED
  if (initial) return initial
  if (suspends && !state.asked) awaitAnswer(table, request)
  return live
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
  options: QueryOptions<N, W, S> & Skippable & { initialData?: InitialData<N> } & ({ include: I } | object) = {},
): QueryState<N, I> {
  return useQueryState(model, options, true) as never
}

/** As `useQuery`, but suspends until the first answer, and throws that to the error boundary if it is a refusal. */
export function useSuspenseQuery<
  N extends ModelName,
  const W,
  const S = AnyScope,
  const I extends Includes<N> | undefined = undefined,
>(
  model: ModelRef<N>,
  options: QueryOptions<N, W, S> & Skippable & { initialData?: InitialData<N> } & ({ include: I } | object) = {},
): QueryState<N, I> {
  return useQueryState(model, options, true, true) as never
}

/** Holds a query's records in the store, for `useEager` or Redux, without rendering again when they change. */
export function useSub<N extends ModelName, const W, const S = AnyScope>(
  subscription: { model: ModelRef<N> } & QueryOptions<N, W, S> & Skippable,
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

/** Optimistic writes: `act.Book.add({…})`, `act.Book.update({id, …})` and `act.Book.remove(id)`. */
export function useAct(): Actions {
  const client = useClient()
  return useMemo(() => createActions(client), [client])
}
