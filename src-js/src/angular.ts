import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  effect,
  InjectionToken,
  inject,
  NgZone,
  PLATFORM_ID,
  type Provider,
  type Signal,
  signal,
  untracked,
} from '@angular/core'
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

/** A signal for each member, which changes only when that member does. */
export type Signals<T> = { readonly [K in keyof T]-?: Signal<T[K]> }

const CLIENT = /* @__PURE__ */ new InjectionToken<Client>('LiveRecord client')

/** A function is called in an injection context, so it can inject what gives the client its token. */
export function provideLiveRecord(client: Client | (() => Client)): Provider {
  return { provide: CLIENT, useFactory: typeof client === 'function' ? client : () => client }
}

export function injectClient(): Client {
  assertInInjectionContext(injectClient)
  const client = inject(CLIENT, { optional: true })
  if (!client) throw new Error('LiveRecord needs provideLiveRecord(client) among the providers')
  return client
}

function injectTable(model: ModelRef<string>): Table {
  return storeOf(injectClient()).table(typeof model === 'string' ? model : model.modelName)
}

function signalsOf<T extends object>(state: Signal<T>): Signals<T> {
  const names = Object.keys(untracked(state)) as (keyof T)[]
  return Object.fromEntries(names.map((name) => [name, computed(() => state()[name])])) as Signals<T>
}

/** Calls `action` with each value. It runs in an effect, because a component's inputs are not set before that. */
function follow<T>(source: () => T, action: (value: T, onCleanup: (cleanup: () => void) => void) => void): void {
  if (inject(PLATFORM_ID, { optional: true }) === 'server') return
  const zone = inject(NgZone, { optional: true })
  const value = computed(source)
  effect((onCleanup) => {
    const now = value()
    const run = () => untracked(() => action(now, onCleanup))
    // Inside the zone, the connection's timers would keep the application from ever being stable.
    if (zone) zone.runOutsideAngular(run)
    else run()
  })
}

/** A live query. Give the options as a function if they read signals. The old rows stay until the new ones are ready. */
export function injectQuery<
  N extends ModelName,
  const W,
  const S = AnyScope,
  const I extends Includes<N> | undefined = undefined,
>(
  model: ModelRef<N>,
  options:
    | (() => QueryOptions<N, W, S> & Skippable & ({ include: I } | object))
    | (QueryOptions<N, W, S> & Skippable & ({ include: I } | { call?: never })) = {},
): Signals<QueryState<N, I>> {
  const table = injectTable(model)
  const state = signal(LOADING)
  const query = queryState(table, (next) => untracked(() => state.set(next)))
  follow(() => requestOf(table, typeof options === 'function' ? options() : options), query.ask)
  inject(DestroyRef).onDestroy(query.close)
  return signalsOf(state) as never
}

/** Follows one record by id. */
export function injectRecord<N extends ModelName>(
  model: ModelRef<N>,
  id: Id | null | undefined | (() => Id | null | undefined),
): Signals<RecordState<N>> {
  const table = injectTable(model)
  const state = signal(NO_RECORD)
  follow(typeof id === 'function' ? id : () => id, (now, onCleanup) => {
    const view = recordView(table, now)
    const changed = () => untracked(() => state.set(view.read()))
    onCleanup(view.subscribe(changed))
    changed()
  })
  return signalsOf(state) as never
}

function signalOf<T>(value: T, onChange: (listener: (value: T) => void) => () => void): Signal<T> {
  const state = signal(value)
  inject(DestroyRef).onDestroy(onChange((next) => untracked(() => state.set(next))))
  return state.asReadonly()
}

export function injectConnection(): Signal<ConnectionState> {
  const { connection } = injectClient()
  return signalOf(connection.state, connection.onChange)
}

/** How many writes wait for the server's verdict. */
export function injectPendingWrites(): Signal<number> {
  const { pendingWrites } = injectClient()
  return signalOf(pendingWrites.count, pendingWrites.onChange)
}

/** Optimistic writes: `act.Book.add({…})`, `act.Book.update({id, …})` and `act.Book.remove(id)`. */
export function injectAct(): Actions {
  return createActions(injectClient())
}
