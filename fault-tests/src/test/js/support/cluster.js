import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { root } from '../../../../../sample-war/launch/process.js'
import { startPostgres, startSample } from '../../../../../sample-war/launch/sample.js'
import { times } from './random.js'
import { PATIENCE } from './waiting.js'

const shipped = join(root, 'liverecord-ejb/src/main/resources/META-INF/liverecord')
const scripts = [
  join(shipped, 'postgresql/V1__live_record.sql'),
  join(shipped, 'postgresql-trigger.sql'),
  new URL('schema.sql', import.meta.url),
]

pg.types.setTypeParser(pg.types.builtins.INT8, Number)

/** Nodes of ledger.war on one new PostgreSQL, all on loopback. */
export class Cluster {
  nodes = []
  /** The nodes that a load balancer would send to. */
  up = new Set()

  /** `options` go to each node, as for `startSample`. */
  async start(count, options) {
    this.postgres = await startPostgres()
    const { url, user, password } = this.postgres
    const { hostname: host, port, pathname } = new URL(url.replace('jdbc:', ''))
    this.pool = new pg.Pool({ host, port, user, password, database: pathname.slice(1), application_name: 'tests' })
    // A dropped connection fails its statement. Unheard, its event would end the process too.
    this.pool.on('error', () => {}).on('connect', (connection) => connection.on('error', () => {}))
    for (const script of scripts) await this.pool.query(readFileSync(script, 'utf8'))

    const war = join(root, 'fault-tests/target/ledger.war')
    const node = { server: process.env.SERVER || 'payara', war, context: 'ledger', database: this.postgres, ...options }
    this.nodes = await Promise.all(times(count, () => startSample(node)))
    this.up = new Set(this.nodes)
  }

  async sql(text, values) {
    return (await this.pool.query(text, values)).rows
  }

  /** Runs `work` in a transaction of the tests' own, which only the shipped trigger reports. */
  async transaction(work, ending = 'COMMIT') {
    const connection = await this.pool.connect()
    try {
      await connection.query('BEGIN')
      const result = await work(async (text, values) => (await connection.query(text, values)).rows)
      await connection.query(ending)
      connection.release()
      return result
    } catch (error) {
      connection.release(true)
      throw error
    }
  }

  /** Runs statements that may not be in a transaction, on a connection that no one uses afterwards. */
  async session(statements) {
    const connection = await this.pool.connect()
    try {
      for (const statement of statements) await connection.query(statement)
    } finally {
      connection.release(true)
    }
  }

  /** Has a node carry out each order in a transaction, and gives their outcomes. */
  async send(node, orders, tenant) {
    const response = await fetch(`${node.url}api/orders`, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', ...(tenant && { 'X-Tenant': tenant }) },
      body: JSON.stringify(orders),
      signal: AbortSignal.timeout(PATIENCE),
    })
    if (!response.ok) throw new Error(`The orders got ${response.status}: ${await response.text()}`)
    return response.json()
  }

  async commit(order, node = this.nodes[0]) {
    const [outcome] = await this.send(node, [order])
    if (outcome !== 'committed') throw new Error(`${JSON.stringify(order)} ended as ${outcome}`)
  }

  /** The lines of the nodes' logs that match. */
  logged(pattern) {
    const lines = this.nodes.flatMap((node) => readFileSync(node.logFile, 'utf8').split('\n'))
    return lines.filter((line) => pattern.test(line))
  }

  async close() {
    await Promise.all(this.nodes.map((node) => node.kill()))
    await this.postgres?.close()
    await this.pool?.end()
  }
}
