import pg from 'pg'
import { startPostgres } from '../../../../../sample-war/launch/sample.js'

pg.types.setTypeParser(pg.types.builtins.INT8, Number)

/** As a careful migration does. Readers queue behind one that waits for its lock, and would run out of time. */
const IMPATIENT = "lock_timeout = '1s'"

/** How the tests start PostgreSQL, talk to it, and do its chores. */
export const postgresql = {
  name: 'postgresql',
  start: startPostgres,
  script: (text) => text,
  analyze: 'ANALYZE',

  pool(address) {
    const pool = new pg.Pool({ ...address, application_name: 'tests' })
    // A dropped connection fails its statement. Unheard, its event would end the process too.
    pool.on('error', () => {}).on('connect', (connection) => connection.on('error', () => {}))
    return {
      async connect() {
        const connection = await pool.connect()
        return {
          query: (text, values) => connection.query(text, values),
          release: (spoilt) => connection.release(spoilt),
        }
      },
      end: () => pool.end(),
    }
  },

  /** The table gets a new file, which looks empty to every snapshot that began before the commit. */
  rewrite: (cluster, table, column, meanwhile) =>
    cluster.transaction(async (sql) => {
      await sql(`SET LOCAL ${IMPATIENT}; ALTER TABLE ${table} ALTER ${column} TYPE text USING ${column} || ''`)
      await meanwhile()
    }),

  repack: (table, byKey) => [
    `SET ${IMPATIENT}`,
    byKey ? `CLUSTER ${table} USING ${table}_pkey` : `VACUUM FULL ${table}`,
  ],

  buildIndex(name, table, column, online) {
    const how = online ? 'CONCURRENTLY' : ''
    const drop = `DROP INDEX ${how} IF EXISTS ${name}`
    return [`SET ${IMPATIENT}`, drop, `CREATE INDEX ${how} ${name} ON ${table} (${column})`, drop]
  },
}
