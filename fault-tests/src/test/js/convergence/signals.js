import assert from 'node:assert/strict'
import { it } from 'node:test'
import { Browser } from '../support/browser.js'
import { answered, until } from '../support/waiting.js'
import { TEAMS } from './ledger.js'

/** In the long run another fault may end a connection first. Here nothing but the signal can. */
export function signalTests(cluster) {
  it('reauthorize and disconnect reach every node', async (t) => {
    const browsers = cluster.nodes.map((node) => new Browser(() => node, { person: 'visitor' }))
    t.after(() => browsers.map((browser) => browser.close()))
    await cluster.commit({ kind: 'describeTeam', team: TEAMS[0], name: 'closed', listed: false })
    const lists = browsers.map((browser) => browser.model('Team').query({ where: { id_eq: TEAMS[0] } }))
    await answered(lists)
    const [one, other] = cluster.nodes

    await cluster.commit({ kind: 'setAuditor', person: 'visitor', auditor: true }, one)
    await until(() => lists.every((list) => list.count === 1))
    await cluster.commit({ kind: 'setAuditor', person: 'visitor', auditor: false }, other)
    await until(() => lists.every((list) => list.count === 0))
    for (const browser of browsers) assert.deepEqual(Object.keys(browser.model('Team').all), [])

    await cluster.commit({ kind: 'signOut', person: 'visitor' }, one)
    await until(() => browsers.every(({ client }) => client.connection.state.status === 'disconnected'))
    for (const { client } of browsers) assert.equal(client.connection.state.reason, 'remote')
  })
}
