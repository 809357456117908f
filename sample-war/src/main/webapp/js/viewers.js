import { client } from './shop.js'

const list = new Intl.ListFormat('en')

/**
 * Says in `target` who else has this book open. Returns a function that stops it.
 * @param {number} bookId
 * @param {HTMLElement} target
 */
export function watchViewers(bookId, target) {
  const others = new Map()

  function draw() {
    const names = [...others.values()].map((name) => name ?? 'a visitor')
    target.textContent = names.length > 0 ? `Also viewing: ${list.format(names)}` : 'Nobody else is viewing this book.'
  }

  const channel = client.subscriptions.create(
    { channel: 'ViewersChannel', book: bookId },
    {
      connected() {
        others.clear()
        draw()
        this.perform('arrive')
      },
      disconnected() {
        target.textContent = ''
      },
      received({ event, visit, name }) {
        if (event === 'left') others.delete(visit)
        else if (visit) others.set(visit, name)
        if (event === 'arrived') this.perform('greet')
        draw()
      },
    },
  )
  return () => channel.unsubscribe()
}
