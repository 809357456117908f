import { useClient, useConnection, usePendingWrites, useSub } from '@liverecord/client/react'
import { useEffect, useState } from 'react'
import { api } from '../webapp/js/api.js'
import * as format from '../webapp/js/format.js'
import { report } from './store'

export function Bar() {
  const client = useClient()
  const connection = useConnection()
  const waiting = usePendingWrites()
  const [name, setName] = useState('')
  const offline = connection.status === 'disconnected'
  // Keeps the three users at hand, so that a new row can name its creator at once.
  useSub({ model: 'User', count: false })

  useEffect(() => {
    if (connection.status === 'connected') {
      api('GET', 'session').then((user) => setName(user?.name ?? ''), console.error)
    }
  }, [connection.status])

  async function become(account: string) {
    // Open Liberty gives a new session to whoever is signed in, and then refuses it to the next account (SESN0008E).
    await api('DELETE', 'session')
    if (account) await api('POST', 'session', { name: account, password: account })
    // A socket keeps the viewer of its handshake, so a new viewer needs a new socket.
    client.connect()
  }

  return (
    <header className="bar">
      <a className="brand" href="./">
        <img src="icon.svg" alt="" width="26" height="26" />
        The Live Bookshop
      </a>
      <span
        id="connection"
        className="badge"
        role="status"
        data-status={connection.behind ? 'behind' : connection.status}
        title={connection.message}
      >
        {format.status(connection)}
      </span>
      {connection.status !== 'connected' && waiting > 0 && (
        <span id="waiting" className="badge" role="status">
          {waiting} unsent
        </span>
      )}
      <label className="switch">
        <input
          id="offline"
          type="checkbox"
          checked={offline}
          onChange={() => (offline ? client.connect() : client.disconnect())}
        />
        Go offline
      </label>
      <div className="account">
        <a href="./">Shop front</a>
        <select id="account" aria-label="Account" value={name} onChange={(event) => report(become(event.target.value))}>
          <option value="">Anonymous visitor</option>
          {['owner', 'reader', 'admin'].map((account) => (
            <option key={account} value={account}>
              Signed in as {account}
            </option>
          ))}
        </select>
      </div>
    </header>
  )
}
