import { join } from 'node:path'
import { setTimeout as pause } from 'node:timers/promises'
import { root } from '../../../sample-war/launch/process.js'
import { startBrowser } from '../../../sample-war/src/test/js/support/browser.js'
import { median, repeated } from '../statistics.js'
import { nextSerial, patch } from '../traffic.js'

const RECORDS = 10_000
const PAGE = { sort: 'id desc', limit: 50, count: false }
const ALL = { where: { id_lteq: RECORDS }, count: false }
/** Longer than storage rests after a small save, so that each window pays for all its saves. */
const SAVED = 1300

/** `show` draws the first rows of a query, and resolves to the time since the client's creation. */
const HTML = `<script type="module">
  import { createClient } from './dist/index.js'
  import { indexedDbStorage } from './dist/storage.js'
  let Book
  window.show = async (options, stores) => {
    const began = performance.now()
    Book ??= createClient({ storage: stores ? indexedDbStorage() : undefined }).Model.create({ modelName: 'Book' })
    const query = Book.query(options)
    query.onChange(() => (document.body.textContent = query.records.slice(0, 50).map((book) => book.stock()).join()))
    await query.ready
    return { millis: performance.now() - began, stale: query.stale, rows: query.records.length }
  }
</script>`

/** @type {Workload} */
export async function stored(contender) {
  const chromium = await startBrowser()

  /** @param {boolean} stores */
  async function open(stores) {
    const context = await chromium.newContext()
    await context.route('**/dist/**', (route) =>
      route.fulfill({
        path: join(
          root,
          'src-js/dist',
          route
            .request()
            .url()
            .replace(/.*\/dist\//, ''),
        ),
      }),
    )
    // The page has to come from the server's address, or the browser would not let it open a socket to loopback.
    await context.route('**/page', async (route) => {
      const response = await route.fetch({ url: `${contender.url}api/session` })
      await route.fulfill({ response, contentType: 'text/html', body: HTML })
    })
    const page = await context.newPage()
    /** @type {(options: object) => Promise<{ millis: number, stale: boolean, rows: number }>} */
    const show = (options) => page.evaluate(`show(${JSON.stringify(options)}, ${stores})`)
    await page.goto(`${contender.url}page`)
    await show(PAGE)
    await show(ALL)
    await pause(5 * SAVED)
    return { context, page, show }
  }

  /** @type {(tab: Awaited<ReturnType<typeof open>>, options: object, rows: number) => Promise<number>} */
  const reloading = ({ page, show }, options, rows) =>
    repeated({ warmUps: 1, repeats: 7 }, async () => {
      await page.reload()
      const shown = await show(options)
      if (!shown.stale || shown.rows !== rows) throw new Error(`Storage did not answer: ${JSON.stringify(shown)}`)
      await pause(SAVED)
      return shown.millis
    })

  /**
   * All the CPU time of the page's main thread, for each change.
   * @type {(tab: Awaited<ReturnType<typeof open>>, changes: number, apart: number) => Promise<number>}
   */
  async function cost({ context, page }, changes, apart) {
    const devTools = await context.newCDPSession(page)
    await devTools.send('Performance.enable', { timeDomain: 'threadTicks' })
    const spent = async () =>
      Number((await devTools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')?.value)
    const before = await spent()
    for (let change = 0; change < changes; change++) {
      await Promise.all([patch(contender, '?last=1', nextSerial()), pause(apart)])
    }
    await pause(SAVED)
    const millis = 1000 * ((await spent()) - before)
    await devTools.detach()
    return millis / changes
  }

  try {
    const [kept, plain] = [await open(true), await open(false)]
    /** The two pages take turns. @type {(changes: number, apart: number) => Promise<number[]>} */
    const costs = async (changes, apart) => {
      /** @type {number[][]} */
      const turns = []
      for (let turn = 0; turn < 4; turn++) {
        turns.push([await cost(kept, changes, apart), await cost(plain, changes, apart)])
      }
      return [0, 1].map((side) => median(turns.slice(1).map((turn) => turn[side])))
    }
    const [change, plainChange] = await costs(60, 50)
    const [loneChange, plainLoneChange] = await costs(3, SAVED)
    await plain.context.close()
    const [page, all] = [await reloading(kept, PAGE, PAGE.limit), await reloading(kept, ALL, RECORDS)]
    return { page, all, change, plainChange, loneChange, plainLoneChange }
  } finally {
    await chromium.close()
  }
}
