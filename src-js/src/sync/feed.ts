import { LiveRecordError } from '../error.js'
import { Outcome } from '../outcome.js'
import { Callbacks } from '../store/callbacks.js'
import type { Table } from '../store/table.js'
import type { Feed, FeedOptions } from '../types/model.js'
import type { Id } from '../types/schema.js'
import { same, toWire } from '../values.js'
import type { Session } from './session.js'

/** The gem's `subscribe` and `autoload`. */
export function openFeed(session: Session, table: Table, kind: 'subscribe' | 'autoload', options: FeedOptions): Feed {
  const { store } = table
  const request = toWire({ kind, model: table.name, where: options.where, reload: !!options.reload })
  const callbacks = new Callbacks().addAll(options.callbacks)
  const event = kind === 'subscribe' ? 'create' : 'createOrUpdate'
  const outcome = new Outcome()
  const sid = ++session.lastSid
  let loaded: Id[] = []
  let connected = false
  let resuming = false
  let refusal: LiveRecordError | undefined

  const fire = (name: string, ...values: unknown[]) => source.active && callbacks.fire(store.report, name, feed, values)

  function deliver(id: Id) {
    const entry = table.entry(id)
    if (!source.answered) loaded.push(id)
    // A resume that had to reload names records again that the application has already been given.
    if (resuming && entry.following && entry.shown && (kind === 'subscribe' || same(entry.shown, entry.server))) return
    store.sooner.push(() => entry.server && fire(`before:${event}`, entry.record))
    store.later.push(() => entry.shown && fire(`after:${event}`, entry.record))
  }

  function ready() {
    const ids = loaded
    if (!connected) store.sooner.unshift(() => fire('on:connect'))
    if (!source.answered) {
      if (request.reload) store.later.push(() => fire('after:reload', ids))
      outcome.settle()
    }
    source.answered = connected = true
    resuming = false
    refusal = undefined
    loaded = []
  }

  const source = {
    sid,
    active: true,
    answered: false,
    open(): [string, number, object][] | undefined {
      if (store.ids.waits(request)) return
      resuming = source.answered
      return [['open', sid, { ...store.ids.resolve(request), resumed: resuming }]]
    },
    empty() {
      // What it loaded has left the store, and has to be delivered again.
      if (request.reload) source.answered = false
    },
    apply([name, , ids]: [string, ...Id[][]]) {
      if (name === 'match') ids?.forEach(deliver)
      if (name === 'ready' && source.active) ready()
    },
    fail(error: LiveRecordError) {
      if (refusal?.code === error.code) return
      refusal = error
      source.answered = connected = false
      outcome.settle(error)
      if (error.code === 'closed' || !source.active) return
      store.later.push(() => fire('on:responseError', error.code, error.message) || store.report(error))
    },
    disconnected() {
      if (connected) store.later.push(() => fire('on:disconnect'))
      connected = false
    },
  }

  const feed: Feed = {
    get ready() {
      return outcome.promise
    },
    unsubscribe() {
      source.active = false
      if (outcome.pending) outcome.settle(new LiveRecordError('closed'))
      session.review(source)
    },
  }
  session.feedModels.set(sid, table.name)
  session.review(source)
  return feed
}
