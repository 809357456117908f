import { startBrowser } from '../../../sample-war/src/test/js/support/browser.js'
import { repeated } from '../statistics.js'
import { nextSerial, patch } from '../traffic.js'

/** Runs in the page: adds up the time that the client spends on frames, from parsing to the last change of the DOM. */
function timeFrames() {
  globalThis.spent = 0
  window.WebSocket = class extends WebSocket {
    /** @param {WebSocket['onmessage']} handler */
    set onmessage(handler) {
      super.onmessage =
        handler &&
        ((event) => {
          const began = performance.now()
          handler.call(this, event)
          queueMicrotask(() => {
            globalThis.spent += performance.now() - began
          })
        })
    }
  }
}

/** @param {number} count */
function showBooks(count) {
  /** @type {(_: unknown, i: number) => string} */
  const span = (_, i) => `<span data-live-record-update-from="Book-${i + 1}-stock"></span>`
  document.body.innerHTML = Array.from({ length: count }, span).join('')
  const Book = LiveRecord.Model.create({ modelName: 'Book', plugins: { LiveDOM: true } })
  return Book.query({ where: { id_lteq: count } }).ready.then(() => {})
}

/** @type {Workload} */
export async function browser(contender) {
  const chromium = await startBrowser()

  /** @param {number} count */
  async function pageWith(count) {
    const page = await chromium.newPage()
    // Isolation gives the page a clock that is finer than 0.1 ms.
    const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' }
    await page.route('**/page', async (route) =>
      route.fulfill({
        response: await route.fetch({ url: `${contender.url}api/session` }),
        headers,
        contentType: 'text/html',
        body: '<script src="live-record/live-record.js"></script>',
      }),
    )
    await page.addInitScript(timeFrames)
    await page.goto(`${contender.url}page`)
    await page.evaluate(showBooks, count)
    return page
  }

  /**
   * @param {Awaited<ReturnType<typeof pageWith>>} page
   * @param {number} rows
   * @param {Runs} runs
   */
  function cost(page, rows, runs) {
    return repeated(runs, async () => {
      const stock = nextSerial()
      await page.evaluate('globalThis.spent = 0')
      await patch(contender, `?last=${rows}`, stock)
      await page.waitForFunction(`document.body.children[${rows - 1}].textContent === '${stock}'`, null, { polling: 5 })
      return page.evaluate('globalThis.spent')
    })
  }

  try {
    const few = await pageWith(100)
    const oneOfFew = await cost(few, 1, { warmUps: 20, repeats: 21 })
    await few.close()
    const many = await pageWith(10_000)
    const oneOfMany = await cost(many, 1, { warmUps: 20, repeats: 21 })
    return { oneOfFew, oneOfMany, thousand: await cost(many, 1000, { warmUps: 2, repeats: 5 }) }
  } finally {
    await chromium.close()
  }
}
