import assert from 'node:assert/strict'
import { it } from 'node:test'
import { answered, until } from '../support/waiting.js'
import { Checker } from './checker.js'
import { newId, TEAMS, TENANTS, vaultsOf } from './ledger.js'
import { Page } from './page.js'
import { paperQueries } from './paper-queries.js'
import { settle } from './settle.js'

const TEAM = TEAMS[0]
const isChange = ([name]) => name === 'patch' || name === 'put'

/** A proxy that rewrites the operations of each frame. */
const rewriting = (rewrite) => (text) => {
  const frame = JSON.parse(text)
  return [Array.isArray(frame.message) ? JSON.stringify({ ...frame, message: rewrite(frame.message) }) : text]
}

const editing = (edit) => () => (operations) => operations.flatMap(edit)

/** Sends the first version of an account again after an operation on it, in a commit of its own. */
const replayingAfter = (trigger) => (first) => (operations) => {
  const cause = operations.find(([name]) => name === trigger)
  const old = cause && first.get(cause[3]?.id ?? cause[2])
  return old ? [...operations, old, ['match', 1, [old[3].id]], operations.at(-1)] : operations
}

/** For each fault: what the checker must report, and a proxy that plants it. */
const PROXIES = {
  'nothing planted': [undefined, editing((operation) => [operation])],
  'a dropped deletion': ['diverged', editing((operation) => (operation[0] === 'destroy' ? [] : [operation]))],
  'a dropped count': ['diverged', editing((operation) => (operation[0] === 'count' ? [] : [operation]))],
  'a dropped move': ['wrong window', editing((operation) => (operation[0] === 'splice' ? [] : [operation]))],
  'a split transaction': [
    'torn sum',
    editing((operation) => (isChange(operation) ? [operation, ['commit', null]] : [operation])),
  ],
  'a replayed version': ['went backwards', replayingAfter('patch')],
  'a replay after a deletion': ['deleted record returned', replayingAfter('destroy')],
  'a value that was never committed': [
    'uncommitted value',
    editing((operation) => [isChange(operation) ? operation.with(3, { ...operation[3], rev: 2 ** 40 }) : operation]),
  ],
  'a garbled value': [
    'wrong value',
    editing((operation) => [isChange(operation) ? operation.with(3, { ...operation[3], name: '?' }) : operation]),
  ],
  'news of a stranger': ['hidden id', editing((operation) => [['destroy', 'Account', 1], operation])],
  'a deletion that never was': [
    'false delete',
    editing((operation) => [['destroy', 'Account', vaultsOf(TEAM)[0]], operation]),
  ],
}

/** The same for the first load of an uncounted window and a capped one. */
const WINDOW_PROXIES = {
  'nothing planted': [undefined, (operation) => operation],
  'a lower bound that passes for exact': [
    'wrong count',
    (operation) => (operation[0] === 'count' ? operation.slice(0, 3) : operation),
  ],
  'a count beyond its cap': [
    'wrong count',
    (operation) => (operation[0] === 'count' ? operation.with(2, operation[2] + 1) : operation),
  ],
  'a window that is one short': [
    'wrong window',
    (operation) => {
      const withoutLast = ([index, ids]) => [index, ids.slice(0, -1)]
      return operation[0] === 'splice' ? operation.with(3, operation[3].map(withoutLast)) : operation
    },
  ],
}

/** Shows that the checker can fail: each page gets the same few transactions through a proxy with one fault. */
export function plantedFaultTests(cluster, random) {
  const open = (person, tamper) => {
    const checker = new Checker()
    const page = new Page({ name: 'page', person, chooseNode: () => cluster.nodes[0], random, checker, tamper })
    page.autoload([TEAM])
    page.openQuery('wholeTeam', TEAM)
    return { page, checker }
  }

  it('the checker catches each fault that a proxy plants', async (t) => {
    await cluster.commit({ kind: 'setAuditor', person: 'witness', auditor: true })
    const [rich, poor] = [newId(), newId()]
    const insert = `INSERT INTO account (id, team_id, name, balance, grade, vault)
      VALUES ($1, $3, 'new', 900000, 1, false), ($2, $3, 'new', -900000, 1, false)`
    await cluster.sql(insert, [rich, poor, TEAM])

    const trials = Object.entries(PROXIES).map(([name, [expected, proxy]]) => {
      const first = new Map()
      const trial = { name, expected, planting: false, commits: 0 }
      const plant = proxy(first)
      const tamper = rewriting((operations) => {
        for (const put of operations) if (put[0] === 'put' && !trial.planting) first.set(put[3].id, put)
        if (operations.some(([name]) => name === 'commit') && operations.some(isChange)) trial.commits++
        return trial.planting ? plant(operations) : operations
      })
      return Object.assign(trial, open('witness', tamper))
    })
    t.after(() => trials.map(({ page }) => page.browser.close()))
    for (const { page, checker } of trials) await settle(cluster, [page], checker)
    for (const trial of trials) trial.planting = true

    for (const sql of [
      `UPDATE account SET balance = -balance WHERE id IN (${rich}, ${poor})`,
      `DELETE FROM account WHERE id = ${rich}; UPDATE account SET balance = 0 WHERE id = ${poor}`,
    ]) {
      for (const trial of trials) trial.commits = 0
      await cluster.transaction((run) => run(sql))
      await until(() => trials.every(({ commits }) => commits > 0))
    }

    for (const { name, expected, page, checker } of trials) {
      await settle(cluster, [page], checker, 0)
      if (expected) assert.ok(checker.kinds.has(expected), `${name} gave only: ${checker.violations.join('\n')}`)
      else assert.deepEqual(checker.violations, [])
    }
  })

  it('the checker catches each fault that a proxy plants in a window over many rows', async (t) => {
    await cluster.commit({ kind: 'setAuditor', person: 'witness', auditor: true })
    for (const [name, [expected, plant]] of Object.entries(WINDOW_PROXIES)) {
      const checker = new Checker()
      const tamper = rewriting((operations) => operations.map(plant))
      const [chooseNode, catalog] = [() => cluster.nodes[0], paperQueries(['Invoice'])]
      const page = new Page({ name, person: 'witness', chooseNode, random, checker, tamper, catalog })
      t.after(() => page.browser.close())
      // The cap is below the fewest matches that a viewer can have, so an exact count is known to be wrong at once.
      await answered([page.openQuery('byCollatedTitle'), page.openQuery('newestCapped', 30)])

      await settle(cluster, [page], checker, 0)
      if (!expected) assert.deepEqual(checker.violations, [])
      else assert.ok(checker.kinds.has(expected) && checker.kinds.has('diverged'), `${name}: ${checker.violations}`)
    }
  })

  it('the checker accepts a sign-out before the first answer', async (t) => {
    const planted = [JSON.stringify({ type: 'disconnect', reason: 'remote', reconnect: false })]
    const { page, checker } = open('witness', (text) => [planted.pop() ?? text])
    t.after(() => page.browser.close())
    await until(() => page.signedOut)

    await settle(cluster, [page], checker)
    assert.deepEqual(checker.violations, [])
    assert.ok(Object.keys(page.browser.model('Account').all).length > 0)
  })

  it('the checker catches a policy that leaks', async (t) => {
    await cluster.commit({ kind: 'describeTeam', team: TEAM, name: 'closed', listed: false })
    await cluster.commit({ kind: 'post', team: TEAM, picks: [0], id: newId(), amount: 1 })
    await cluster.sql('UPDATE account SET grade = 1 WHERE team_id = $1', [TEAM])
    const { page, checker } = open('mole')
    t.after(() => page.browser.close())
    const postings = page.browser.model('Posting').query({ where: { account_team_id_eq: TEAM } })
    await answered([postings])

    await settle(cluster, [page], checker, 0)
    assert.deepEqual([...checker.kinds.keys()].sort(), ['diverged', 'hidden attribute', 'hidden record'])
  })

  it("reports a page that is sent another tenant's records", async (t) => {
    const checker = new Checker()
    await cluster.sql('UPDATE team SET listed = true WHERE id = $1', [TENANTS.west[0]])
    const page = new Page({ name: 'page', tenant: 'west', chooseNode: () => cluster.nodes[0], random, checker })
    t.after(() => page.browser.close())
    page.tenant = 'east'
    await answered([page.browser.model('Team').query()])

    await settle(cluster, [page], checker, 0)
    assert.deepEqual([...checker.kinds.keys()].sort(), ['diverged', 'other tenant'])
  })
}
