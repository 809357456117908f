import assert from 'node:assert/strict'
import { it } from 'node:test'
import { eventually } from './support/eventually.js'
import { openWindow } from './support/window.js'

export function fallbackTests(shop) {
  it('resumes a poll that was cut, and returns to the socket when the proxy lets it', async (test) => {
    const search = shop.uniqueWord()
    const book = await shop.add({ title: search, stock: 1 })
    const window = await openWindow(test, shop, { search, refuseUpgrades: true })
    await window.shows('#books .stock', '1 in stock')

    window.network.cut()
    await window.shows('#connection', 'Reconnecting')
    await shop.change(book, { stock: 2 })
    window.network.mend()
    await window.shows('#books .stock', '2 in stock')
    await window.shows('#connection', 'Live, by polling')

    window.network.allowUpgrades()
    await window.page.evaluate(() => dispatchEvent(new Event('online')))
    await window.shows('#connection', 'Live')
    await shop.change(book, { title: `${search} by socket` })
    await window.showsBooks(`${search} by socket`)
    await eventually(() => assert.ok(window.frames.some((frame) => frame.includes('by socket'))))
  })

  it('carries a channel, and takes back what a viewer saw when they sign out', async (test) => {
    const search = shop.uniqueWord()
    await shop.add({ title: search, reference_id: 'private' })
    const polling = await openWindow(test, shop, { as: 'owner', search, refuseUpgrades: true })
    const other = await openWindow(test, shop, { search })
    await polling.shows('#books .reference', 'private')

    await polling.page.click('#books .title')
    await other.page.click('#books .title')
    await polling.shows('#viewers', 'Also viewing: a visitor')
    await other.shows('#viewers', 'Also viewing: owner')

    await polling.page.keyboard.press('Escape')
    await polling.page.click('#sign-out')
    await polling.shows('#books .reference', 'Reference hidden')
    await polling.shows('#connection', 'Live, by polling')
  })
}
