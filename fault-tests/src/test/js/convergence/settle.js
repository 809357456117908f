import { eventually } from '../support/waiting.js'

/** Once writes have stopped: waits until each page equals a fresh read, and judges all that the pages saw. */
export async function settle(cluster, pages, checker, patience) {
  const comparisons = await Promise.all(pages.map((page) => page.comparison(cluster)))
  let differing = pages.map((page, index) => ({ page, differences: comparisons[index] }))
  await eventually(() => {
    for (const page of pages) page.signInAgain()
    differing = differing.filter(({ differences }) => differences().length)
    if (differing.length) throw new Error('Some pages differ')
  }, patience).catch(() => {})

  for (const { page, differences } of differing) {
    const { status } = page.browser.client.connection.state
    checker.report('diverged', page, `${status}; ${differences().slice(0, 4).join('; ')}`)
  }
  for (const page of pages) {
    for (const error of page.browser.errors.splice(0)) checker.report('client error', page, error.stack ?? error)
  }
  await checker.judge(cluster)
}
