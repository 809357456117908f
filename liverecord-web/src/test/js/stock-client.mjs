// The unmodified @rails/actioncable, driven by StockClient.java: a command on each line in, an event on each line out.
import { createRequire } from 'node:module'
import { createInterface } from 'node:readline'

const require = createRequire(new URL('../../../../src-js/', import.meta.url))
const { adapters, createConsumer } = require('@rails/actioncable')
const WebSocket = require('ws')

const [url, headers] = process.argv.slice(2)
const report = (event) => console.log(JSON.stringify(event))

globalThis.addEventListener = () => {}
globalThis.removeEventListener = () => {}
adapters.WebSocket = class extends WebSocket {
  constructor(address, protocols) {
    super(address, protocols, { headers: JSON.parse(headers) })
    this.on('message', (text) => report({ event: 'frame', value: JSON.parse(text) }))
  }
}

const consumer = createConsumer(url)
const subscriptions = new Map()

for await (const line of createInterface({ input: process.stdin })) {
  const { command, id, action, data } = JSON.parse(line)
  if (command === 'subscribe') {
    const callbacks = ['connected', 'disconnected', 'rejected', 'received'].map((event) => [
      event,
      (value) => report({ event, id, value }),
    ])
    subscriptions.set(id, consumer.subscriptions.create(JSON.parse(id), Object.fromEntries(callbacks)))
  } else if (command === 'perform') {
    subscriptions.get(id).perform(action, data)
  } else {
    subscriptions.get(id).unsubscribe()
  }
}
process.exit()
