import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { startPostgres } from '../../../sample-war/launch/sample.js'
import { connectionOf, logTables, SHIPPED_SQL, sqlOn } from '../database.js'

export const PAGE_SIZE = 20

/** The projects that differ only in size. Each has one member. */
export const SIZED = {
  small: { project: 1, person: 'm2k', issues: 2000 },
  medium: { project: 2, person: 'm20k', issues: 20_000 },
  large: { project: 3, person: 'm200k', issues: 200_000 },
  huge: { project: 4, person: 'm1000k', issues: 1_000_000 },
}

/** The members `u0` to `u4999` are ten to a project. */
export const TEAM_MEMBERS = 5000
const NOTES = 1_000_000
/** However small the scale, a project has enough open issues to fill a page and refill it. */
const FEWEST_ISSUES = 200

const TABLES = `
  CREATE TABLE project (id bigint PRIMARY KEY, name varchar(255));
  CREATE TABLE membership (id bigint PRIMARY KEY, project_id bigint REFERENCES project, person varchar(255));
  CREATE TABLE issue (
    id bigint NOT NULL, project_id bigint, title varchar(255), open boolean NOT NULL, points integer NOT NULL,
    modified bigint NOT NULL);
  CREATE TABLE note (id bigint NOT NULL, text varchar(255));`

/** The keys of the large tables come after their rows, because that is several times faster. */
const INDEXES = `
  SET maintenance_work_mem = '256MB';
  ALTER TABLE issue ADD PRIMARY KEY (id), ADD FOREIGN KEY (project_id) REFERENCES project;
  ALTER TABLE note ADD PRIMARY KEY (id);
  CREATE INDEX ON issue (project_id, modified DESC, id);
  CREATE INDEX ON issue (modified DESC, id);
  CREATE INDEX ON membership (person);
  CREATE INDEX ON membership (project_id);`

/** @param {number} scale */
function rows(scale) {
  let lastId = 0
  /**
   * Two issues in three are open, and their times of change are spread evenly over all projects.
   * @param {number} count
   * @param {number | string} project SQL, in which `n` is the issue's id
   */
  function issues(count, project) {
    lastId += count
    return `INSERT INTO issue SELECT n, ${project}, 'Issue ' || md5(n::text), n % 3 > 0, n % 13, n * 7919::bigint % 1322003
      FROM generate_series(${lastId - count + 1}, ${lastId}) n;`
  }
  const sized = Object.values(SIZED).map(
    ({ project, person, issues: count }) => `
      INSERT INTO membership VALUES (${project}, ${project}, '${person}');
      ${issues(Math.max(FEWEST_ISSUES, Math.round(count / scale)), project)}`,
  )
  return `
    INSERT INTO project SELECT n, 'Project ' || n FROM generate_series(1, 600) n;
    ${sized.join('')}
    INSERT INTO membership SELECT 100 + n, CASE WHEN n < 500 THEN 101 + n % 50 ELSE 151 + n % 450 END, 'u' || n
      FROM generate_series(0, ${TEAM_MEMBERS - 1}) n;
    ${issues(50 * 2000, '101 + n % 50')}
    ${issues(450 * 200, '151 + n / 3 % 450')}
    INSERT INTO note SELECT n, 'Note ' || n FROM generate_series(1, ${Math.round(NOTES / scale)}) n;`
}

/**
 * Starts a PostgreSQL that syncs its commits to disk, and fills one database that each server gets a copy of.
 * @param {number} scale divides the number of notes, and of issues in the sized projects
 */
export async function fillTracker(scale) {
  const postgres = await startPostgres({ durable: true })
  const administer = sqlOn(connectionOf(postgres))

  /** @param {string} name */
  function database(name) {
    const { user, password } = postgres
    const url = postgres.url.replace(/(\/\/[^/]+\/)[^?]*/, `$1${name}`)
    return { url, user, password, sql: sqlOn(connectionOf({ url, user, password })) }
  }

  await administer('CREATE DATABASE filled')
  const { sql } = database('filled')
  const trigger = readFileSync(join(SHIPPED_SQL, 'postgresql-trigger.sql'), 'utf8')
  await sql([logTables(), trigger, TABLES, rows(scale), INDEXES].join('\n'))
  await sql('VACUUM (FREEZE, ANALYZE)')

  return {
    /** @param {ServerName} server */
    async copyFor(server) {
      await administer(`CREATE DATABASE ${server} TEMPLATE filled STRATEGY FILE_COPY`)
      return database(server)
    },
    close: postgres.close,
  }
}
