// Runs every test of sample.war on the server named by SERVER, with one start of it for each database.
import { after, before, describe } from 'node:test'
import { startMariaDb, startPostgres, startSample } from '../../../launch/sample.js'
import { fallbackTests } from './fallback.js'
import { nginxTests } from './nginx.js'
import { pageTests } from './page.js'
import { restTests } from './rest.js'
import { restartTests } from './restart.js'
import { stockroomTests } from './stockroom.js'
import { storageTests } from './storage.js'
import { startBrowser } from './support/browser.js'
import { Shop } from './support/shop.js'
import { viteTests } from './vite.js'

const server = process.env.SERVER || 'payara'
const databases = process.env.DATABASE ? [process.env.DATABASE] : ['h2', 'postgresql']

for (const database of databases) {
  describe(`sample.war on ${server} and ${database}`, () => {
    const shop = new Shop()

    before(async () => {
      shop.postgres = await { postgresql: startPostgres, mariadb: startMariaDb }[database]?.()
      // Two context roots, because the WAR must work under any.
      const context = database === 'h2' ? 'sample' : ''
      shop.node = await startSample({ server, context, database: shop.postgres })
      shop.browser = await startBrowser()
    })

    after(async () => {
      await shop.browser?.close()
      await shop.node?.kill()
      await shop.postgres?.close()
    })

    describe('REST', () => restTests(shop))
    describe('the page', () => pageTests(shop))
    describe('the fallback', () => fallbackTests(shop))
    describe('the React page', () => stockroomTests(shop))
    describe('storage and transactions', () => storageTests(shop))
    describe('behind nginx', () => nginxTests(shop, database))
    describe("behind Vite's dev server", () => viteTests(shop))
    describe('restarts', () => restartTests(shop, database))
  })
}
