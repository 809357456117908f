import assert from 'node:assert/strict'
import { eventually, PATIENCE } from './eventually.js'
import { startRelay } from './relay.js'

/**
 * Opens a page of the shop in a window with its own cookies and its own `network`, and waits until it is live.
 * The window closes with the test, which fails if the page threw.
 */
export async function openWindow(test, shop, { path = '', as, search, refuseUpgrades, prepare } = {}) {
  const network = await startRelay(shop.node.port, { refuseUpgrades })
  const context = await shop.browser.newContext({ viewport: { width: 1280, height: 900 } })
  context.setDefaultTimeout(PATIENCE)
  const page = await context.newPage()
  const errors = []
  const frames = []
  const polled = []
  page.on('pageerror', (error) => errors.push(error.stack))
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => frames.push(payload)))
  page.on('response', async (response) => {
    if (!/\/poll\/.+\/receive$/.test(response.url())) return
    // The body is lost when the test cuts the network or closes the page.
    const answer = await response.json().catch(() => undefined)
    polled.push(...(answer?.frames ?? []))
  })
  test.after(async () => {
    await context.close()
    network.close()
    assert.deepEqual(errors, [])
  })

  /** Waits until the elements that match have exactly these texts. */
  const shows = (selector, ...texts) =>
    eventually(async () => assert.deepEqual(await page.locator(selector).allTextContents(), texts))

  const window = {
    page,
    network,
    frames,
    polled,
    shows,
    showsBooks: (...titles) => shows('#books .title', ...titles),
    async signIn(name) {
      await page.click('#sign-in')
      await page.fill('#sign-in-form [name=name]', name)
      await page.fill('#sign-in-form [name=password]', name)
      await page.click('#sign-in-form [type=submit]')
      await shows('#viewer', `Signed in as ${name}`)
    },
  }

  await prepare?.(page)
  const url = new URL(path, shop.node.url)
  url.port = network.port
  await page.goto(url.href)
  await page.waitForSelector('#connection[data-status=connected]')
  if (as) await window.signIn(as)
  if (search) await page.fill('#search', search)
  return window
}

/** The selector of one part of a book's card. */
export const part = (book, name) => `.book[data-id="${book.id}"] .${name}`
