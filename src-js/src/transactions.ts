/** Importing this module adds `transaction` and `optimistic` to every client. */
import { clientPrototype, partsOf } from './parts.js'
import { optimistic } from './transactions/optimistic.js'
import { transaction } from './transactions/transactions.js'
import './types/client.js'

declare module './types/client.js' {
  interface Client {
    /**
     * Makes the inserts, saves and removes of the callback one transaction. Resolves to what the callback returned,
     * and rejects with the error of the write that was refused. The callback must not be asynchronous.
     */
    transaction<T>(callback: () => T): Promise<Awaited<T>>
    /**
     * Shows the inserts, saves and removes of `change`, and sends none of them, until the commit of the application's
     * own request has arrived. `request` must send the headers that it is given. Settles as that does.
     */
    optimistic<T>(change: () => unknown, request: (headers: Record<string, string>) => Promise<T>): Promise<T>
  }
}

for (const [name, method] of Object.entries({ transaction, optimistic })) {
  // A getter, so that the method can be taken from its client, as the others can.
  Object.defineProperty(clientPrototype, name, {
    get() {
      return (method as (...values: unknown[]) => unknown).bind(undefined, partsOf(this))
    },
  })
}
