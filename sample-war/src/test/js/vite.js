import assert from 'node:assert/strict'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { it } from 'node:test'
import { createServer } from 'vite'
import { freePort, root } from '../../../launch/process.js'
import { eventually } from './support/eventually.js'
import { recipe } from './support/recipe.js'

const MAIN = `
  import { client, edition } from './client.js'
  await client.Model.create({ modelName: 'Book' }).query({ limit: 1 }).ready
  Object.assign(window, { client, edition })
  import.meta.hot.accept()`

export function viteTests(shop) {
  /** Serves a small application with the manual's two recipes, and opens it. */
  async function openApplication(test, adapt = (configuration) => configuration) {
    const folder = mkdtempSync(join(tmpdir(), 'liverecord-vite-'))
    const { pathname } = new URL(shop.node.url)
    const forSample = (text) =>
      text.replace('127.0.0.1:8080', `127.0.0.1:${shop.node.port}`).replace('/shop/', pathname)
    const writeClient = (edition) =>
      writeFileSync(
        join(folder, 'client.js'),
        `${forSample(recipe('react-and-redux.md', 'hot-reload'))}export const edition = ${edition}`,
      )
    writeFileSync(join(folder, 'vite.config.mjs'), adapt(forSample(recipe('connections.md', 'vite'))))
    writeFileSync(join(folder, 'index.html'), '<script type="module" src="main.js"></script>')
    writeFileSync(join(folder, 'main.js'), MAIN)
    writeClient(1)

    const port = await freePort()
    const vite = await createServer({
      root: folder,
      logLevel: 'silent',
      resolve: { alias: { '@liverecord/client': join(root, 'src-js/dist/index.js') } },
      server: { host: '127.0.0.1', port, fs: { allow: [folder, join(root, 'src-js/dist')] } },
    })
    await vite.listen()
    const page = await shop.browser.newPage()
    const sockets = []
    page.on('websocket', (socket) => socket.url().endsWith('/cable') && sockets.push(socket))
    test.after(async () => {
      await page.close()
      await vite.close()
      rmSync(folder, { recursive: true })
    })
    await page.goto(`http://127.0.0.1:${port}/`)
    await page.waitForFunction(() => window.edition === 1)
    return { page, sockets, writeClient, state: await page.evaluate(() => client.connection.state) }
  }

  it("works with the manual's recipes, over one socket however often the module reloads", async (test) => {
    const { page, sockets, writeClient, state } = await openApplication(test)
    assert.deepEqual(state, { status: 'connected', transport: 'websocket' })
    for (const edition of [2, 3]) {
      await eventually(async () => {
        // A write right after another may fall into the watcher's pause, so it is repeated until it is noticed.
        writeClient(edition)
        await page.waitForFunction((wanted) => window.edition === wanted, edition, { timeout: 2000 })
      })
    }
    assert.equal(sockets.length, 1)
  })

  it('says why changeOrigin gets no socket', async (test) => {
    const { state } = await openApplication(test, (text) => text.replace('ws: true', 'ws: true, changeOrigin: true'))
    assert.deepEqual([state.transport, state.reason], ['polling', 'forbidden'])
    assert.match(state.message, /liverecord\.allowed-origins/)
  })
}
