import { createClient } from '@liverecord/client'
import { modelReducer, syncStore } from '@liverecord/client/redux'
import { combineReducers, legacy_createStore as createStore } from 'redux'

export const client = createClient()

/** The page's own state, beside the live slice. */
function refusal(state: string | null = null, action: { type: string; message?: string }): string | null {
  return action.type === 'refusal' ? (action.message ?? null) : state
}

export const store = createStore(combineReducers({ books: modelReducer('Book'), refusal }))
syncStore(client, store)

// The page declares no model. The server describes them.
report(client.loadSchema())

/** The client rolls a refused write back by itself. All that is left to do is to say why. */
export function report(write: Promise<unknown>): void {
  store.dispatch({ type: 'refusal' })
  write.catch((error) => store.dispatch({ type: 'refusal', message: describe(error) }))
}

function describe(error: { code: string; message: string; fields: Record<string, string[]> }): string {
  const fields = Object.entries(error.fields).map(([name, messages]) => `${name} ${messages.join(', ')}`)
  return `Refused (${error.code}): ${fields.join('; ') || error.message}`
}
