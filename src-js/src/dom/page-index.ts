import { getOrAdd } from '../values.js'

export const UPDATE = 'data-live-record-update-from'
export const DESTROY = 'data-live-record-destroy-from'
const BOUND = `[${UPDATE}],[${DESTROY}]`

/** An id may hold hyphens, so the attribute is what follows the last one. */
export function bindingOf(element: Element): [key?: string, attribute?: string] {
  return (/^(.+)-(.+)$/s.exec(element.getAttribute(UPDATE) ?? '')?.slice(1) ?? []) as [string?, string?]
}

/** Finds the page's bound elements by `Model-id` without searching the page. */
export class PageIndex {
  readonly byKey = new Map<string, Set<Element>>()
  readonly #keys = new WeakMap<Element, string[]>()
  readonly #observer: MutationObserver
  readonly #changed: (key: string) => void

  /** `changed` hears of each key that gained or lost an element. */
  constructor(document: Document, changed: (key: string) => void) {
    const { MutationObserver } = document.defaultView ?? globalThis
    this.#changed = changed
    this.#observer = new MutationObserver((mutations) => this.catchUp(mutations))
    this.#observer.observe(document, { subtree: true, childList: true, attributeFilter: [UPDATE, DESTROY] })
    for (const element of document.querySelectorAll(BOUND)) this.#index(element, new Set())
  }

  catchUp(mutations = this.#observer.takeRecords()): void {
    const changed = new Set<string>()
    for (const { type, target, addedNodes, removedNodes } of mutations) {
      if (type === 'attributes') this.#index(target as Element, changed)
      for (const node of [...addedNodes, ...removedNodes] as Element[]) {
        if (node.nodeType !== 1) continue
        for (const element of [node, ...node.querySelectorAll(BOUND)]) this.#index(element, changed)
      }
    }
    changed.forEach((key) => void this.#changed(key))
  }

  stop(): void {
    this.#observer.disconnect()
  }

  #index(element: Element, changed: Set<string>): void {
    for (const key of this.#keys.get(element) ?? []) {
      const elements = this.byKey.get(key)
      if (elements?.delete(element) && !elements.size) this.byKey.delete(key)
      changed.add(key)
    }
    const keys = element.isConnected
      ? [bindingOf(element)[0], element.getAttribute(DESTROY)].flatMap((key) => key ?? [])
      : []
    this.#keys.set(element, keys)
    for (const key of keys) {
      getOrAdd(this.byKey, key, () => new Set()).add(element)
      changed.add(key)
    }
  }
}
