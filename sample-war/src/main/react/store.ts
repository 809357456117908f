import { createClient } from '@liverecord/client'
import { modelReducer, syncStore } from '@liverecord/client/redux'
import { InheritedWriteError, indexedDbStorage } from '@liverecord/client/storage'
import '@liverecord/client/transactions'
import { combineReducers, legacy_createStore as createStore } from 'redux'

export const client = createClient({
  storage: indexedDbStorage({ name: 'stockroom' }),
  // A write may be refused after a reload, when its promise is gone.
  onError: (error) => (error instanceof InheritedWriteError ? refused(error) : console.error(error)),
})

/** The page's own state, beside the live slice. */
function refusal(state: string | null = null, action: { type: string; message?: string }): string | null {
  return action.type === 'refusal' ? (action.message ?? null) : state
}

export const store = createStore(combineReducers({ books: modelReducer('Book'), refusal }))
syncStore(client, store)

// The page declares no model. The server describes them, once it can be reached.
const stopWaiting = client.connection.onChange(({ status }) => {
  if (status === 'connected') client.loadSchema().then(stopWaiting, console.error)
})

/** The client rolls a refused write back by itself. All that is left to do is to say why. */
export function report(write: Promise<unknown>): void {
  store.dispatch({ type: 'refusal' })
  write.catch(refused)
}

function refused(error: { code: string; message: string; fields: Record<string, string[]> }): void {
  const fields = Object.entries(error.fields).map(([name, messages]) => `${name} ${messages.join(', ')}`)
  store.dispatch({ type: 'refusal', message: `Refused (${error.code}): ${fields.join('; ') || error.message}` })
}
