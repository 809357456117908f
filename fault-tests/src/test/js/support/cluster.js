import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../../../../sample-war/launch/process.js'
import { startSample } from '../../../../../sample-war/launch/sample.js'
import { postgresql } from './postgresql.js'
import { times } from './random.js'
import { PATIENCE } from './waiting.js'

const shipped = join(root, 'liverecord-ejb/src/main/resources/META-INF/liverecord')

const scriptsOf = (name) => [
  join(shipped, `${name}/V1__live_record.sql`),
  join(shipped, `${name}-trigger.sql`),
  new URL(`${name}.sql`, import.meta.url),
]

/** A statement's rows, with the number of rows that it wrote as `written`. */
async function rowsOf(connection, text, values) {
  const { rows = [], rowCount } = await connection.query(text, values)
  return Object.defineProperty(rows, 'written', { value: rowCount })
}

/** Nodes of ledger.war on one new database, all on loopback. */
export class Cluster {
  nodes = []
  /** The nodes that a load balancer would send to. */
  up = new Set()

  constructor(dialect = postgresql) {
    this.dialect = dialect
  }

  /** `options` go to each node, as for `startSample`. */
  async start(count, options) {
    this.database = await this.dialect.start()
    const { url, user, password } = this.database
    const { hostname: host, port, pathname } = new URL(url.replace('jdbc:', ''))
    this.pool = this.dialect.pool({ host, port, user, password, database: pathname.slice(1) })
    for (const script of scriptsOf(this.dialect.name)) await this.sql(this.dialect.script(readFileSync(script, 'utf8')))

    const war = join(root, 'fault-tests/target/ledger.war')
    const node = { server: process.env.SERVER || 'payara', war, context: 'ledger', database: this.database, ...options }
    this.nodes = await Promise.all(times(count, () => startSample(node)))
    this.up = new Set(this.nodes)
  }

  sql(text, values) {
    return this.#withConnection((connection) => rowsOf(connection, text, values))
  }

  /** Runs `work` in a transaction of the tests' own, which only the shipped trigger reports. */
  transaction(work, ending = 'COMMIT') {
    return this.#withConnection(async (connection) => {
      await connection.query('BEGIN')
      const result = await work((text, values) => rowsOf(connection, text, values))
      await connection.query(ending)
      return result
    })
  }

  async #withConnection(work) {
    const connection = await this.pool.connect()
    try {
      const result = await work(connection)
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
    await this.database?.close()
    await this.pool?.end()
  }
}
