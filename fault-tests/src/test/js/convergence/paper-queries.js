import { ALL_TEAMS } from './ledger.js'
import { PAPERS } from './papers.js'

/** NULL comes last in both directions. */
const ascending = (name) => (paper) => paper[name] ?? Number.POSITIVE_INFINITY
const descending = (name) => (paper) => -(paper[name] ?? Number.NEGATIVE_INFINITY)

/**
 * Each gives a window's options, and the end of a SELECT that says the same. `isPlentiful` marks a query that has either
 * no match or many, so that a short window is known to be wrong although nothing counts the matches.
 */
const WINDOWS = {
  highestScores: (random) => ({
    options: { sort: 'score desc', limit: random.pick([1, 5, 20]), offset: random.pick([0, 0, 7]), count: false },
    sql: 'ORDER BY score DESC, id',
    rank: descending('score'),
    isPlentiful: true,
  }),

  byCollatedTitle: (random) => ({
    options: { sort: ['title asc', 'score desc'], limit: 8, offset: random.pick([0, 8]), count: false },
    sql: 'ORDER BY title IS NULL, title, score DESC, id',
    isPlentiful: true,
  }),

  intoTheNulls(random) {
    const direction = random.pick(['asc', 'desc'])
    return {
      options: { sort: `priority ${direction}`, limit: 15, offset: random.pick([0, 10]), count: false },
      sql: `ORDER BY priority IS NULL, priority ${direction}, id`,
      rank: (direction === 'asc' ? ascending : descending)('priority'),
      isPlentiful: true,
    }
  },

  /** It often has fewer matches than its window takes, and it runs from titles into NULLs. */
  bestOfOneTeam(random) {
    const team = random.pick(ALL_TEAMS)
    return {
      options: { where: { team_id_eq: team, score_gt: 190 }, sort: 'title desc', limit: 12, count: false },
      sql: `WHERE team_id = ${team} AND score > 190 ORDER BY title IS NULL, title DESC, id`,
      holds: (paper) => paper.team_id === team && paper.score > 190,
    }
  },

  newestCapped: (random, count = random.pick([0, 3, 30, 300])) => ({
    options: { sort: 'id desc', limit: 5, offset: random.pick([0, 3]), count },
    sql: 'ORDER BY id DESC',
    rank: descending('id'),
    isPlentiful: true,
  }),

  /** The number of matches is near the cap, so the count goes back and forth between exact and a lower bound. */
  urgentCapped: (random) => ({
    options: { where: { priority_not_null: true }, sort: 'rev desc', limit: 4, count: random.pick([5, 10, 20]) },
    sql: 'WHERE priority IS NOT NULL ORDER BY rev DESC',
    holds: (paper) => paper.priority !== null,
    rank: descending('rev'),
  }),

  lowestCounted: (random) => ({
    options: { where: { score_lt: 40 }, sort: 'score asc', limit: random.pick([0, 5]) },
    sql: 'WHERE score < 40 ORDER BY score, id',
    holds: (paper) => paper.score < 40,
    rank: ascending('score'),
  }),
}

/** The windows over these models, in the form of `queries`. */
export function paperQueries(models) {
  const entries = Object.entries(WINDOWS).map(([name, make]) => [
    name,
    (random, ...parameters) => {
      const model = random.pick(models)
      const window = make(random, ...parameters)
      return { ...window, model, sql: `SELECT id FROM ${PAPERS[model]} ${window.sql}` }
    },
  ])
  return Object.fromEntries(entries)
}
