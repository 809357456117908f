import mysql from 'mysql2/promise'
import { startMariaDb } from '../../../../../sample-war/launch/sample.js'

/** As a careful migration does. Readers queue behind one that waits for its lock, and would run out of time. */
const IMPATIENT = 'SET lock_wait_timeout = 1'

const TABLES = 'team, membership, account, posting, invoice, memo, receipt'

/** Gives values as PostgreSQL's driver does. */
function typeCast(field, next) {
  const value = next()
  if (value === null) return null
  if (field.type === 'TINY' && field.length === 1) return value !== 0
  return field.name === 'content' ? JSON.parse(value) : value
}

/** How the tests start MariaDB, talk to it, and do its chores. */
export const mariadb = {
  name: 'mariadb',
  // EclipseLink spells the ledger's tables in capitals.
  start: () => startMariaDb('--lower-case-table-names=1'),
  /** DELIMITER is a command of the mariadb client, which a driver does not know. */
  script: (text) =>
    text
      .replace(/^DELIMITER .*/gm, '')
      .replaceAll(' //\n', ';\n')
      .trim(),
  analyze: `ANALYZE TABLE ${TABLES}`,

  pool(address) {
    const pool = mysql.createPool({ ...address, charset: 'utf8mb4_general_ci', multipleStatements: true, typeCast })
    // The nodes keep MariaDB's default, REPEATABLE READ.
    pool.on('connection', (connection) =>
      connection.query("SET @tests = true, tx_isolation = 'READ-COMMITTED'", () => {}),
    )
    return {
      async connect() {
        const connection = await pool.getConnection()
        return {
          async query(text, values) {
            const bound = values ? text.replace(/\$(\d+)/g, (_, place) => connection.escape(values[place - 1])) : text
            const [result] = await connection.query(bound)
            return Array.isArray(result) ? { rows: result } : { rows: [], rowCount: result.affectedRows }
          },
          release: (spoilt) => (spoilt ? connection.destroy() : connection.release()),
        }
      },
      end: () => pool.end().catch(() => {}),
    }
  },

  /** The copy cannot be read by a snapshot that began before it. DDL commits by itself, so nothing is held open. */
  rewrite: (cluster, table) => cluster.session([IMPATIENT, `ALTER TABLE ${table} FORCE, ALGORITHM = COPY`]),

  repack: (table) => [IMPATIENT, `ALTER TABLE ${table} FORCE`],

  buildIndex(name, table, column, online) {
    const drop = `DROP INDEX IF EXISTS ${name} ON ${table}`
    return [IMPATIENT, drop, `CREATE INDEX ${name} ON ${table} (${column}) LOCK = ${online ? 'NONE' : 'SHARED'}`, drop]
  },
}
