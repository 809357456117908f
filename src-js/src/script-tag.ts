import { createClient } from './client.js'
import { followPage, noteDeclared } from './dom/follow-page.js'
import './dom.js'
import { LiveRecordError } from './error.js'
import './transactions.js'

const source = (globalThis.document?.currentScript as HTMLScriptElement | null)?.src
const client = createClient({ url: source ? new URL('cable', source).href : undefined })
const declared = noteDeclared(client)
Object.assign(globalThis, { LiveRecord: Object.assign(client, { createClient, LiveRecordError }) })

// The page's own scripts go first, so that the models that they declare are left to them.
if (globalThis.document?.readyState === 'loading') {
  document.addEventListener('DOMContentLoaded', () => followPage(client, declared))
} else if (globalThis.document) {
  setTimeout(() => followPage(client, declared))
}
