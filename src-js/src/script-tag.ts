import { assemble, createClient } from './client.js'
import { followPage } from './dom/follow-page.js'
import { LiveRecordError } from './error.js'

const source = (globalThis.document?.currentScript as HTMLScriptElement | null)?.src
const { client, store, dom } = assemble({ url: source ? new URL('cable', source).href : undefined })
Object.assign(globalThis, { LiveRecord: Object.assign(client, { createClient, LiveRecordError }) })

// The page's own scripts go first, so that the models that they declare are left to them.
const start = () => followPage(store, dom)
if (globalThis.document?.readyState === 'loading') document.addEventListener('DOMContentLoaded', start)
else setTimeout(start)
