import assert from 'node:assert/strict'
import { it } from 'node:test'
import { Checker } from './checker.js'
import { newId, TEAMS } from './ledger.js'
import { writeMembershipInSql } from './memberships.js'
import { Page } from './page.js'
import { paperQueries } from './paper-queries.js'
import { PAPERS, paperOrder, writePaperInSql } from './papers.js'
import { mend, seal } from './seals.js'
import { settle } from './settle.js'

const [HOME, FIRST, SECOND] = TEAMS.slice(-3)

/**
 * In the long run a later change or fault may mend what one change broke. Here the pages are compared with a fresh read
 * after every single change, and nothing else makes them load again.
 */
export function stepTests(cluster, random) {
  /** Each page holds one model only, with every kind of window. They alternate between the nodes. */
  function openPages(t, people) {
    const checker = new Checker()
    const pages = people
      .flatMap((person) => Object.keys(PAPERS).map((model) => ({ person, model })))
      .map(({ person, model }, index) => {
        const catalog = paperQueries([model])
        const chooseNode = () => cluster.nodes[index % cluster.nodes.length]
        const page = new Page({ name: model, person, chooseNode, random: random.fork(index), checker, catalog })
        for (const name of Object.keys(catalog)) page.openQuery(name)
        return page
      })
    t.after(() => pages.map((page) => page.browser.close()))
    async function compare(step) {
      await settle(cluster, pages, checker)
      assert.deepEqual(checker.violations, [], `After ${step}: ${checker.violations.join('\n')}`)
    }
    return { pages, compare }
  }

  const throughNode = (index) => (order) => cluster.commit({ id: newId(), ...order }, cluster.nodes[index])
  const inSql = (order) => (sql) => (order.model ? writePaperInSql : writeMembershipInSql)(sql, order)
  const ROUTES = {
    'the first node': throughNode(0),
    'the second node': throughNode(1),
    'the trigger': async (order) => assert.ok(await cluster.transaction(inSql(order))),
  }

  it('rows that cannot be read leave their windows and counts, harm no other, and return when mended', async (t) => {
    await throughNode(0)({ kind: 'setAuditor', person: 'inspector', auditor: true })
    const { pages, compare } = openPages(t, ['inspector', undefined])
    await compare('the first load')

    const sealed = await seal(cluster, random, 'io', 'east')
    await compare('sealing')
    for (const paper of sealed.filter((record) => !record.startsWith('Posting'))) {
      assert.ok(cluster.logged(new RegExp(`${paper}\\b.* cannot be read`)).length > 0, `No log names ${paper}`)
    }
    await ROUTES['the trigger']({ ...paperOrder(random), kind: 'filePaper' })
    for (const page of pages) page.scroll(10)
    await compare('a write and a scroll beside sealed rows')
    await mend(cluster, 'io')
    await compare('mending')
  })

  it('each change of a membership reaches the windows of those it concerns, by every route', async (t) => {
    // The newcomer starts with no team and the heir with one, whose windows must mix the rows of two teams.
    await throughNode(0)({ kind: 'grant', team: HOME, person: 'heir', access: 'SECRETS' })
    for (const team of [FIRST, SECOND])
      await cluster.commit({ kind: 'describeTeam', team, name: 'shut', listed: false })
    const { pages, compare } = openPages(t, ['newcomer', 'heir'])
    await compare('the first load')

    /** The teams of the receipts that a person holds, which shows that a step changed what it was meant to. */
    const receiptTeams = (person) => {
      const page = pages.find((each) => each.person === person && each.name === 'Receipt')
      const teams = Object.values(page.browser.model('Receipt').all).map(({ attributes }) => attributes.team_id)
      return [...new Set(teams)].sort()
    }
    const steps = [
      [{ kind: 'grant', team: FIRST, person: 'newcomer', access: 'PLAIN' }, [], [HOME]],
      [{ kind: 'grant', team: FIRST, person: 'newcomer', access: 'SECRETS' }, [FIRST], [HOME]],
      [{ kind: 'reassign', team: FIRST, person: 'newcomer', target: SECOND, heir: 'newcomer' }, [SECOND], [HOME]],
      [{ kind: 'reassign', team: SECOND, person: 'newcomer', target: SECOND, heir: 'heir' }, [], [HOME, SECOND]],
      [{ kind: 'grant', team: SECOND, person: 'heir', access: 'PLAIN' }, [], [HOME]],
      [{ kind: 'reassign', team: SECOND, person: 'heir', target: FIRST, heir: 'newcomer' }, [], [HOME]],
      [{ kind: 'grant', team: FIRST, person: 'newcomer', access: 'NONE' }, [], [HOME]],
    ]
    for (const [route, write] of Object.entries(ROUTES)) {
      for (const [order, ...teams] of steps) {
        await write(order)
        await compare(`${JSON.stringify(order)} through ${route}`)
        assert.deepEqual([receiptTeams('newcomer'), receiptTeams('heir')], teams)
      }
    }
  })

  it('uncounted and capped windows refill, grow and resume', async (t) => {
    await throughNode(0)({ kind: 'grant', team: HOME, person: 'reader', access: 'SECRETS' })
    await throughNode(0)({ kind: 'grant', team: FIRST, person: 'reader', access: 'PLAIN' })
    const { pages, compare } = openPages(t, ['reader'])
    await compare('the first load')

    /** One transaction takes more rows from the top of three sorts than a server would keep in reserve. */
    const sinkTheTop = () =>
      cluster.transaction(async (sql) => {
        for (const model of Object.keys(PAPERS)) {
          const top = (sort) => `id IN (SELECT id FROM (
            SELECT id FROM ${model} WHERE team_id IN (${HOME}, ${FIRST}) ORDER BY ${sort}, id LIMIT 60) top)`
          await sql(`UPDATE ${model} SET score = 0 WHERE ${top('score DESC')}`)
          await sql(`UPDATE ${model} SET title = NULL, priority = NULL WHERE ${top('title IS NULL, title')}`)
          await sql(`DELETE FROM ${model} WHERE ${top('id DESC')}`)
        }
      })

    await sinkTheTop()
    await compare('the top has left the windows')
    for (const [route, write] of Object.entries(ROUTES)) {
      for (const model of Object.keys(PAPERS)) {
        for (const kind of ['filePaper', 'revisePaper', 'handOverPaper', 'shredPaper']) {
          await write({ ...paperOrder(random), kind, model, team: HOME, target: SECOND, rank: 0 })
        }
      }
      await compare(`writes to the top through ${route}`)
    }
    for (const page of pages) page.scroll(12)
    await compare('loadMore')
    for (const page of pages) page.browser.client.disconnect()
    await sinkTheTop()
    for (const page of pages) page.browser.client.connect()
    await compare('a resume')
  })
}
