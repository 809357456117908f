import { atMost, DRIFT, judged, line, seconds, short, times, whole } from '../format.js'

/** @typedef {[measure: string, target: string, cell: (run: Figures) => string]} Row */

/** @param {number[]} values */
const inMillis = (...values) => `${values.map((value) => (value < 1000 ? short(value) : whole(value))).join(', ')} ms`
/** @type {(millis: number, target: number) => string} */
const within = (millis, target) => judged(inMillis(millis), millis <= target)
/** @type {(millis: number, base: number, target: number) => string} */
const multiple = (millis, base, target) =>
  judged(`${inMillis(millis)}, ${times(millis / base)}`, millis <= target * base)
/**
 * These figures are only a few milliseconds or kilobytes, so one unit is allowed on top of the machine's drift.
 * @type {(small: number, large: number) => boolean}
 */
const isFlat = (small, large) => large <= DRIFT * small + 1
/** @type {(small: number, large: number) => string} */
const flat = (small, large) => judged(inMillis(small, large), isFlat(small, large))

/** @type {(title: string, target: number) => Row[]} */
const countRows = (title, target) => [
  [`${title}: 20,000 issues`, '', (run) => inMillis(run.medium)],
  ['… 200,000', `≤ ${seconds(target)}`, (run) => within(run.large, target)],
  ['… against 20,000', 'linear', (run) => atMost(run.large / run.medium, 10 * DRIFT)],
]

/** @type {(members: string) => Row[]} */
const rightsRows = (members) => [
  [`${members} members hold their pages: a change`, '', (run) => inMillis(run.sameQuiet)],
  ['… right after someone leaves that project', '≤ 2x', (run) => multiple(run.sameAfterLeave, run.sameQuiet, 2)],
  ['… or joins it', '≤ 2x', (run) => multiple(run.sameAfterJoin, run.sameQuiet, 2)],
  ['… right after someone leaves another project', '≤ 2x', (run) => multiple(run.otherAfterLeave, run.otherQuiet, 2)],
  ['… or joins it', '≤ 2x', (run) => multiple(run.otherAfterJoin, run.otherQuiet, 2)],
  ["… until the leaver's page is empty", '≤ 5x', (run) => multiple(run.sameEmptied, run.sameQuiet, 5)],
  ["… until the joiner's page is full", '', (run) => inMillis(run.sameFilled)],
]

/** @type {Record<string, Row[]>} */
const ROWS = {
  trackerPage: [
    [
      'The page with `count: false`: 2,000, 200,000 and 1,000,000 issues',
      'flat',
      ({ small, large, huge }) => judged(inMillis(small, large, huge), isFlat(small, Math.max(large, huge))),
    ],
    ['… a plain JAX-RS listing of it', '', (run) => inMillis(run.smallListing, run.largeListing, run.hugeListing)],
    [
      '… against the listing',
      '≤ 2x',
      (run) => ['small', 'large', 'huge'].map((size) => atMost(run[size] / run[`${size}Listing`], 2)).join(', '),
    ],
    ['… the slowest of the three', '≤ 32 ms', ({ small, large, huge }) => within(Math.max(small, large, huge), 32)],
  ],
  trackerNotes: [["The README's example on a million notes", '≤ 250 ms', (run) => within(run.millis, 250)]],
  trackerTooMany: [['The page with no `count` option: 1,000,000 issues', '≤ 250 ms', (run) => within(run.millis, 250)]],
  trackerCount: countRows('An exact count with a Java policy', 3000),
  trackerScopeCount: countRows('An exact count where the scope decides', 500),
  trackerRights200: rightsRows('200'),
  trackerRights2000: rightsRows('2,000'),
  trackerRename: [
    [
      'Renaming a project of 2,000 and of 1,000,000 issues under 200 pages',
      'flat',
      (run) => flat(run.smallRenamed, run.hugeRenamed),
    ],
    ['… a change right after it', 'flat', (run) => flat(run.smallAfterRename, run.hugeAfterRename)],
    ['… a change with no renaming', '', (run) => inMillis(run.smallQuiet, run.hugeQuiet)],
  ],
  trackerCrowd: [
    ['5,000 members while issues and memberships change: p99', '≤ 250 ms', (run) => within(run.p99, 250)],
    ['… the median', '', (run) => inMillis(run.p50)],
    ['… the slowest leaving or joining', '', (run) => inMillis(run.slowestRights)],
    ['… issues changed', '', (run) => `${whole(run.issuesPerSecond)}/s`],
    ['… cores used by server and driver', '', (run) => `${short(run.serverCores)} and ${short(run.driverCores)}`],
    ["… the server's whole heap", '', (run) => `${whole(run.heapMegabytes)} MB`],
  ],
  trackerHeap: [
    [
      'Heap per page: 2,000 and 1,000,000 issues',
      'flat',
      ({ small, huge }) => judged(`${short(small)} and ${short(huge)} KB`, isFlat(small, huge)),
    ],
  ],
  trackerRestart: [
    [
      'Restart under 5,000 members: all caught up',
      '≤ 15 s',
      (run) => judged(seconds(run.millis), run.millis <= 15_000),
    ],
  ],
}

/**
 * Markdown, with the rows of the workloads that were asked for. A workload that has no figures failed.
 * @param {Record<string, Results>} runs by server
 * @param {string[]} workloads
 * @param {number} scale
 */
export function trackerReport(runs, workloads, scale) {
  const servers = Object.keys(runs)
  const rows = workloads.flatMap((workload) =>
    ROWS[workload].map(([measure, target, cell]) => {
      const cells = servers.map((server) => (runs[server][workload] ? cell(runs[server][workload]) : '**failed**'))
      return line([measure, target, ...cells])
    }),
  )
  const warning = scale > 1 ? ['', `The sizes were divided by ${scale}, so these figures prove no target.`] : []
  const head = [line(['', 'Target', ...servers]), line(['---', '---', ...servers.map(() => '---')])]
  return [...head, ...rows, ...warning].join('\n')
}
