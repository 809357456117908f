import { partsOf } from '../parts.js'
import type { Store } from '../store/store.js'
import { entryOf } from '../store/table.js'
import type { Session } from '../sync/session.js'
import type { Change, Client } from '../types/client.js'
import { type Attributes, getOrAdd, noop, own } from '../values.js'
import { bindingOf, DESTROY, PageIndex } from './page-index.js'
import { paint, watchTyping } from './paint.js'

/** A model's name has no hyphen, so the id is all that follows the first one. */
export const splitKey = (key: string) => key.split(/-(.*)/s, 2) as [model: string, id: string]

/** Keeps elements with `data-live-record-…` attributes in step with the store. */
class LiveDom {
  readonly models = new Set<string>()
  /** The elements of hidden records, each with the comment that marks its place. */
  readonly parked = new Map<string, [Comment, Element][]>()
  index: PageIndex | undefined
  /** Hears of each key that gained or lost an element. */
  onKey: ((key: string) => void) | undefined
  readonly #store: Store
  readonly #session: Session
  #stopWatching: (() => void) | undefined

  constructor(client: Client) {
    this.#store = partsOf(client).store
    this.#session = partsOf(client).session
    client.connection.onChange(({ reason }) => {
      if (reason !== 'closed') return
      this.index?.stop()
      this.#stopWatching?.()
    })
  }

  add({ modelName }: { modelName: string }): void {
    this.models.add(modelName)
    for (const key of this.start()?.byKey.keys() ?? []) this.#show(key)
  }

  start(): PageIndex | undefined {
    if (!this.index && globalThis.document) {
      this.index = new PageIndex(document, (key) => {
        this.onKey?.(key)
        this.#show(key)
      })
      this.#stopWatching = watchTyping(document)
      this.#blankWhenViewerGoes()
      this.#store.listeners.add((changes) => {
        this.index?.catchUp()
        for (const change of changes) if (this.models.has(change.model)) this.#apply(change)
      })
    }
    return this.index
  }

  /** The session tells its sources when the viewer has gone. This one asks for nothing, and no subscription has sid 0. */
  #blankWhenViewerGoes(): void {
    const empty = () => this.#store.later.push(() => this.#blank())
    this.#session.sources.set(0, {
      sid: 0,
      active: true,
      answered: true,
      open: () => [],
      apply: noop,
      fail: noop,
      empty,
    })
  }

  /** Clears what the store no longer has, including records that it let go of earlier and text that is being typed. */
  #blank(): void {
    this.index?.catchUp()
    const isGone = (key = '') => this.models.has(splitKey(key)[0]) && !this.#entry(key)?.shown
    const parked = [...this.parked.values()].flat().flatMap(([, root]) => [root, ...root.querySelectorAll('*')])
    const keys = [...(this.index?.byKey.keys() ?? [])]
    for (const element of [...parked, ...keys.flatMap((key) => this.#elements(key))]) {
      if (isGone(bindingOf(element)[0])) paint(element, undefined, true)
    }
    for (const key of keys) if (isGone(key)) this.withdraw(key, true)
  }

  #apply(change: Change): void {
    const { model, id, record, after, cause } = change
    const { clientKey } = entryOf(record)
    this.#applyTo(`${model}-${id}`, change)
    // Elements that were bound to a temporary id go on showing the record.
    if (clientKey !== `${id}` && (after || cause !== 'released')) this.#applyTo(`${model}-${clientKey}`, change)
  }

  #applyTo(key: string, { record, before, after, cause }: Change): void {
    if (after) {
      this.#paint(key, after, !!entryOf(record).server, before)
      // After the callbacks, since a page that draws records itself will have drawn this one anew.
      if (this.parked.has(key)) queueMicrotask(() => this.#restore(key))
    } else if (cause !== 'released') {
      this.withdraw(key, cause === 'hidden')
    }
  }

  withdraw(key: string, mayReturn: boolean): void {
    if (mayReturn) this.#paint(key, {}, true)
    for (const element of this.#containers(key)) {
      const place = element.ownerDocument.createComment('')
      if (mayReturn) getOrAdd(this.parked, key, () => []).push([place, element])
      element.replaceWith(...(mayReturn ? [place] : []))
    }
  }

  #restore(key: string): void {
    if (!this.#entry(key)?.shown) return
    this.index?.catchUp()
    const redrawn = this.#containers(key).length > 0
    for (const [place, element] of this.parked.get(key) ?? []) place.replaceWith(...(redrawn ? [] : [element]))
    this.parked.delete(key)
    this.index?.catchUp()
  }

  #elements(key: string): Element[] {
    return [...(this.index?.byKey.get(key) ?? [])]
  }

  #containers(key: string): Element[] {
    return this.#elements(key).filter((element) => element.getAttribute(DESTROY) === key)
  }

  #entry(key: string) {
    const [model, id] = splitKey(key)
    return this.models.has(model) ? this.#store.table(model).find(id) : undefined
  }

  #show(key: string): void {
    const entry = this.#entry(key)
    if (entry?.shown) this.#paint(key, entry.shown, !!entry.server)
  }

  /** A missing attribute is withdrawn only if the record is `whole`: `new Book({id})` must not blank the page. */
  #paint(key: string, attributes: Attributes, whole: boolean, before?: Attributes): void {
    for (const element of this.#elements(key)) {
      const [boundKey, name = ''] = bindingOf(element)
      const value = own(attributes, name)
      if (boundKey === key && (whole || value !== undefined || own(before, name) !== undefined)) paint(element, value)
    }
  }
}

const byClient = new WeakMap<Client, LiveDom>()

export function liveDomOf(client: Client): LiveDom {
  const dom = byClient.get(client) ?? new LiveDom(client)
  byClient.set(client, dom)
  return dom
}
