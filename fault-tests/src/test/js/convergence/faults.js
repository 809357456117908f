import { setTimeout as pause } from 'node:timers/promises'
import { times, weighted } from '../support/random.js'
import { eventually } from '../support/waiting.js'
import { newId, TEAMS, TENANTS } from './ledger.js'
import { mend, seal } from './seals.js'

/** Longer than the log's retention in this test, and than a client waits for a ping. */
const LONG = 9000

const some = ({ pages, random }, most) => {
  const connected = pages.filter((page) => page.browser.connected)
  return random.shuffled(connected).slice(0, random.between(1, most))
}

const duration = (random) => (random.percent(15) ? LONG : random.between(200, 2500))

/** Another fault may end this one's connection to the database. */
const retrying = (work) => eventually(work)

/** For each table a column to migrate. */
const COLUMNS = {
  team: 'name',
  membership: 'person',
  account: 'name',
  invoice: 'title',
  memo: 'title',
  posting: 'seal',
}

/** Each resolves when the fault is over. The pauses are how long it lasts. */
export const faults = {
  async cutSockets(scene) {
    for (const page of some(scene, 12)) page.browser.cut()
  },

  async stallReaders(scene) {
    const resumes = some(scene, 6).map((page) => page.browser.stall())
    await pause(duration(scene.random))
    for (const resume of resumes) resume()
  },

  async goOffline(scene) {
    const clients = some(scene, 6).map((page) => page.browser.client)
    for (const client of clients) client.disconnect()
    await pause(duration(scene.random))
    for (const client of clients) client.connect()
  },

  /** Its log rows are older than those that commit meanwhile. It only inserts, so that it blocks no writer. */
  async holdTransaction({ cluster, random }) {
    const [team, lasting, ending] = [random.pick(TEAMS), duration(random), random.percent(75) ? 'COMMIT' : 'ROLLBACK']
    const insert = "INSERT INTO account (id, team_id, name, balance, vault) VALUES ($1, $2, 'late', $3, false)"
    const work = async (sql) => {
      await sql(insert, [newId(), team, 500])
      await pause(lasting)
      await sql(insert, [newId(), team, -500])
    }
    await retrying(() => cluster.transaction(work, ending))
  },

  /** As a node that froze while it numbered the log. */
  async holdLogHead({ cluster, random }) {
    const lasting = random.between(500, 2500)
    const work = (sql) => sql('SELECT 1 FROM live_record_head FOR UPDATE').then(() => pause(lasting))
    await retrying(() => cluster.transaction(work))
  },

  /** The nodes prune by age all the time. This also takes what they have not read yet. */
  async pruneLog({ cluster }) {
    const numbered = 'log_position <= (SELECT log_position FROM live_record_head)'
    await retrying(() => cluster.sql(`DELETE FROM live_record_update WHERE ${numbered}`))
  },

  async rewriteTable({ cluster, random }) {
    const [table, column] = random.pick(Object.entries(COLUMNS))
    const lasting = random.between(200, 2000)
    await retrying(() => cluster.dialect.rewrite(cluster, table, column, () => pause(lasting)))
  },

  /** Also the log's own tables, whose rows then lie on other pages than the nodes remember. */
  async repackTable({ cluster, random }) {
    const table = random.pick(Object.keys(COLUMNS))
    const log = random.pick(['live_record_update', 'live_record_head'])
    for (const chore of [cluster.dialect.repack(table, random.pick([false, true])), cluster.dialect.repack(log)]) {
      await retrying(() => cluster.session(chore))
    }
  },

  async buildIndex({ cluster, random }) {
    const [table, column] = random.pick(Object.entries(COLUMNS))
    const statements = cluster.dialect.buildIndex(`chore_${newId()}`, table, column, random.pick([false, true]))
    await retrying(() => cluster.session(statements))
  },

  async sealRows({ cluster, random }) {
    const name = `${random.pick(['io', 'sql'])} ${newId()}`
    await retrying(() => seal(cluster, random, name, random.pick(Object.keys(TENANTS)), random.between(1, 4)))
    await pause(duration(random))
    await retrying(() => mend(cluster, name))
  },

  dropConnections: ({ database }) => database((server) => server.dropConnections()),

  restartDatabase: ({ database }) => database((server) => server.restart()),

  crashDatabase: ({ database }) => database((server) => server.crash().then(server.start)),

  /** A node cannot deploy without its database, so the database's faults wait for it. */
  killNode: ({ cluster, random, database }) =>
    database(async () => {
      const node = random.pick(cluster.nodes)
      cluster.up.delete(node)
      await node.kill()
      await node.start()
      cluster.up.add(node)
    }),
}

const COMMON = weighted({
  cutSockets: 10,
  stallReaders: 6,
  goOffline: 5,
  holdTransaction: 6,
  holdLogHead: 3,
  pruneLog: 5,
  rewriteTable: 3,
  repackTable: 2,
  buildIndex: 1,
  sealRows: 4,
  dropConnections: 3,
  restartDatabase: 1,
  crashDatabase: 1,
})

/** Names `count` faults in a random order, with every kind among them. Kills are few, as a start takes long. */
export function planFaults(random, count) {
  const certain = [...Object.keys(faults), ...times(Math.floor(count / 150), () => 'killNode')]
  return random.shuffled([...certain, ...times(Math.max(0, count - certain.length), () => random.pick(COMMON))])
}
