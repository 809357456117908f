import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import pg from 'pg'
import { root } from '../../sample-war/launch/process.js'
import { startPostgres } from '../../sample-war/launch/sample.js'

export const ROWS = 100_000
export const SHIPPED_SQL = join(root, 'liverecord-ejb/src/main/resources/META-INF/liverecord')

const BOOKS = `
  CREATE TABLE shop_user (id bigint PRIMARY KEY, name varchar(255));
  CREATE TABLE book (
    id bigserial PRIMARY KEY, title varchar(2000000), author varchar(1000), enabled boolean, stock integer,
    price numeric(19, 2), reference_id varchar(255), user_id bigint REFERENCES shop_user,
    created_at timestamptz, updated_at timestamptz);
  CREATE TABLE review (id bigserial PRIMARY KEY, book_id bigint REFERENCES book, body text, rating integer);
  INSERT INTO shop_user VALUES (1, 'owner');
  INSERT INTO book SELECT n, 'The book with number ' || n, 'author' || n, true, 0, 9.99, 'ref' || n, 1, now(), now()
    FROM generate_series(1, ${ROWS}) n;`

/** One PostgreSQL for all contenders, which syncs its commits to disk and counts its statements. */
export async function startDatabase() {
  const postgres = await startPostgres({ durable: true })
  const connection = connectionOf(postgres)
  const sql = sqlOn(connection)

  await sql("ALTER SYSTEM SET shared_preload_libraries = 'pg_stat_statements'")
  await postgres.restart()
  await sql(`CREATE EXTENSION pg_stat_statements; ${BOOKS} ${logTables()}`)

  return {
    ...postgres,
    connection,
    sql,
    /** Gives each contender the same tables to start from. */
    async tidy() {
      await sql('TRUNCATE live_record_update')
      await sql('VACUUM ANALYZE')
    },
    /**
     * The statements that ran meanwhile, with how often; not those that begin or end a transaction.
     * @param {() => Promise<void>} action
     * @returns {Promise<{ query: string, calls: number }[]>}
     */
    async statementsDuring(action) {
      await sql('SELECT pg_stat_statements_reset()')
      await action()
      return sql("SELECT query, calls::int FROM pg_stat_statements WHERE query !~* '^(begin|commit|rollback)|pg_stat_'")
    },
  }
}

/** @param {JdbcAddress} database */
export function connectionOf({ url, user, password }) {
  const address = new URL(url.replace('jdbc:', ''))
  return `postgresql://${user}:${password}@${address.host}${address.pathname}`
}

/**
 * Gives a function that runs SQL on a connection of its own.
 * @param {string} connection
 */
export function sqlOn(connection) {
  return async (/** @type {string} */ text) => {
    const client = new pg.Client(connection)
    await client.connect()
    try {
      return (await client.query(text)).rows
    } finally {
      await client.end()
    }
  }
}

export function logTables() {
  return readdirSync(SHIPPED_SQL, { recursive: true, encoding: 'utf8' })
    .filter((name) => /postgresql.V\d+__/.test(name))
    .sort()
    .map((name) => readFileSync(join(SHIPPED_SQL, name), 'utf8'))
    .join('\n')
}
