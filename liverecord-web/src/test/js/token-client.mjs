// Our client with tokens that last a few seconds, each for a new name. It reports who the server takes it for.
import { createRequire } from 'node:module'
import { createClient } from '../../../../src-js/dist/index.js'

const WebSocket = createRequire(new URL('../../../../src-js/', import.meta.url))('ws')
const [url, transport] = process.argv.slice(2)
const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url')
let claims = { sub: '', exp: 0 }

function token() {
  const now = Date.now() / 1000
  if (claims.exp <= now) claims = { sub: `${claims.sub}i`, exp: Math.ceil(now) + 4, groups: [] }
  return `${part({ alg: 'none' })}.${part(claims)}.x`
}

class Refused extends WebSocket {
  constructor(address, protocols) {
    super(`${address}/refused`, protocols)
  }
}

const client = createClient({ url, fetch, token, WebSocket: transport === 'polling' ? Refused : WebSocket })
client.subscriptions.create(
  { channel: 'Probe' },
  {
    connected() {
      this.perform('whoAmI')
    },
    received: (value) => console.log(JSON.stringify({ value, transport: client.connection.state.transport })),
  },
)
process.stdin.on('end', () => process.exit()).resume()
