import { atLeast, atMost, DRIFT, judged, line, seconds, short, times, whole } from './format.js'
import { median, medians } from './statistics.js'
import { TURNS_PER_REPEAT } from './workloads/delivery.js'

/** @param {Figures} run */
const rate = (run) => run.changesPerSecond
/** @param {Figures} run */
const delivered = (run) => `${whole(rate(run))}/s, ${short(run.serverMicrosPerChange)} µs each`
/** @type {(run: Figures, beside: string) => string} */
const waits = (run, beside) => `${['P50', 'P90', 'Longest'].map((at) => whole(run[beside + at])).join(', ')} ms`

/** @typedef {Record<'live' | 'bare' | 'cometd' | 'feathers', Results>} Field */

/**
 * `paired` works a ratio out for each turn, from windows that were close in time, and gives the median.
 * @typedef {(ratio: (turn: Field) => number, turnsPerRepeat?: number) => number} Paired
 * @typedef {(medians: Field, paired: Paired) => string} Cell
 */

/**
 * The measure, the target, and the cell for one server.
 * @type {[string, string, Cell][]}
 */
const ROWS = [
  ['Fan-out: changes received, and server CPU', '', ({ live }) => delivered(live.fanOut)],
  ['… against CometD', '≥ 2x', ({ live, cometd }) => atLeast(rate(live.fanOut) / rate(cometd.fanOut), 2)],
  ['… against Feathers', '≥ 6x', ({ live, feathers }) => atLeast(rate(live.fanOut) / rate(feathers.fanOut), 6)],
  [
    '… p99, request to client',
    '≤ 250 ms',
    ({ live }) => judged(`${whole(live.fanOut.p99)} ms`, live.fanOut.p99 <= 250),
  ],
  [
    '… cores used by server and driver',
    '',
    ({ live }) => `${short(live.fanOut.serverCores)} and ${short(live.fanOut.driverCores)}`,
  ],
  ['… bare', '', ({ bare }) => delivered(bare.fanOut)],
  [
    '… every socket another viewer',
    '≥ 0.7x',
    (_, paired) =>
      atLeast(
        paired(({ live }) => rate(live.fanOutViewers) / rate(live.fanOut)),
        0.7,
      ),
  ],
  ['… and its p99', '', ({ live }) => `${whole(live.fanOutViewers.p99)} ms`],
  ['Selective: writes delivered, and server CPU', '', ({ live }) => delivered(live.selective)],
  [
    '… against bare',
    '≥ 0.7x',
    (_, paired) =>
      atLeast(
        paired(({ live, bare }) => rate(live.selective) / rate(bare.selective)),
        0.7,
      ),
  ],
  [
    '… 10,000 filters against 1,000, each on its own socket',
    '≥ 0.9x',
    (_, paired) =>
      atLeast(
        paired(({ live }) => rate(live.selectiveMany) / rate(live.selective)),
        0.9,
      ),
  ],
  [
    '… the same, with ten on each of 1,000 sockets',
    '',
    (_, paired) => times(paired(({ live }) => rate(live.selectivePacked) / rate(live.selective))),
  ],
  ['Quiet: median, request to client', '', ({ live }) => `${short(live.quiet.p50)} ms`],
  [
    '… against bare',
    '≤ 2.5x',
    (_, paired) =>
      atMost(
        paired(({ live, bare }) => live.quiet.p50 / bare.quiet.p50),
        2.5,
      ),
  ],
  ['Writers with nobody listening', '', ({ live }) => `${whole(live.writers.writesPerSecond)}/s`],
  [
    '… against bare',
    '≥ 0.75x',
    (_, paired) =>
      atLeast(
        paired(
          ({ live, bare }) => live.writersBriefly.writesPerSecond / bare.writersBriefly.writesPerSecond,
          TURNS_PER_REPEAT.writersBriefly,
        ),
        0.75,
      ),
  ],
  [
    '… the same from the long windows',
    '',
    (_, paired) => times(paired(({ live, bare }) => live.writers.writesPerSecond / bare.writers.writesPerSecond)),
  ],
  [
    '… extra statements in the transaction',
    '1',
    ({ live, bare }) => {
      const extra = live.writerStatements.statements - bare.writerStatements.statements
      return judged(String(extra), extra <= 1)
    },
  ],
  [
    'SQL per change, at 1 and 10,000 subscribers',
    'the same',
    ({ live: { idle } }) => judged(`${idle.alone} and ${idle.crowded}`, idle.crowded <= idle.alone),
  ],
  [
    '10,000 idle sockets: heap each, above bare',
    '≤ 8 KB',
    ({ live, bare }) => {
      const above = live.idle.kilobytes - bare.idle.kilobytes
      return judged(`${short(above)} KB (bare ${short(bare.idle.kilobytes)})`, above <= 8)
    },
  ],
  [
    '… longest wait for a ping, due every 3 s',
    '< 4 s',
    ({ live }) => judged(seconds(live.idle.longestSilence), live.idle.longestSilence < 4000),
  ],
  ['First load of 10,000 rows', '', ({ live }) => `${whole(live.firstLoad.small)} ms`],
  ['… against a JAX-RS listing', '≤ 1.5x', ({ live }) => atMost(live.firstLoad.small / live.firstLoad.listing, 1.5)],
  [
    '… 100,000 rows: time',
    'linear',
    ({ live: { firstLoad } }) => atMost(firstLoad.large / firstLoad.small, 10 * DRIFT),
  ],
  [
    '… heap, while the client stalls and once it holds them',
    'bounded',
    ({ live: { firstLoad } }) => `${whole(firstLoad.stalledMegabytes)} and ${whole(firstLoad.heldMegabytes)} MB`,
  ],
  [
    "… another client's changes meanwhile: median, p90, longest",
    'median ≤ 2x',
    ({ live: { firstLoad: run } }) => judged(waits(run, 'load'), run.loadP50 <= 2 * run.aloneP50),
  ],
  ['… the same with no load', '', ({ live }) => waits(live.firstLoad, 'alone')],
  ['… the same when another JVM serves the loads', '', ({ live }) => waits(live.firstLoad, 'elsewhere')],
  ['… the same beside a JAX-RS listing as large', '', ({ live }) => waits(live.firstLoad, 'listing')],
  [
    'Restart under 5,000 clients with one query: all caught up',
    '≤ 15 s',
    ({ live }) => judged(seconds(live.restart.millis), live.restart.millis <= 15_000),
  ],
  ['… the slowest of three', '', ({ live }) => seconds(live.restart.longest)],
  ['… each another viewer, with another query', '', ({ live }) => seconds(live.restartViewers.millis)],
  [
    'Browser: one change among 100 and 10,000',
    'the same',
    ({
      live: {
        browser: { oneOfFew, oneOfMany },
      },
    }) => judged(`${short(oneOfFew)} and ${short(oneOfMany)} ms`, oneOfMany <= DRIFT * oneOfFew),
  ],
  [
    '… a transaction of 1,000',
    '≤ 50 ms',
    ({ live }) => judged(`${short(live.browser.thousand)} ms`, live.browser.thousand <= 50),
  ],
  [
    'Storage with 10,000 records: a stored page of 50 shows',
    '≤ 100 ms',
    ({ live }) => judged(`${whole(live.stored.page)} ms`, live.stored.page <= 100),
  ],
  ['… one query of all 10,000', '', ({ live }) => `${whole(live.stored.all)} ms`],
  [
    '… a change, at 20 a second, against no storage',
    '≤ 1.5x',
    ({ live }) => atMost(live.stored.change / live.stored.plainChange, 1.5),
  ],
  [
    '… a lone change, which is saved by itself',
    '≤ 1.5x',
    ({ live }) => atMost(live.stored.loneChange / live.stored.plainLoneChange, 1.5),
  ],
]

/**
 * Markdown. A row whose workloads did not all run is left empty.
 * @param {Record<string, Record<string, Figures[]>>} runs by contender, workload and turn
 * @param {ServerName[]} servers
 * @param {number} repeats
 */
export function report(runs, servers, repeats) {
  /** @type {(server: ServerName, pick: (turns: Figures[]) => Figures) => Field} */
  const field = (server, pick) => {
    /** @param {string} label */
    const of = (label) => Object.fromEntries(Object.entries(runs[label] ?? {}).map(([name, all]) => [name, pick(all)]))
    return { live: of(`live ${server}`), bare: of(`bare ${server}`), cometd: of('cometd'), feathers: of('feathers') }
  }
  const { cometd, feathers } = field(servers[0], medians)
  /** @type {(figure: Cell, server: ServerName) => string} */
  const cell = (figure, server) => {
    /** @type {Paired} */
    const paired = (ratio, turnsPerRepeat = 1) =>
      median(Array.from({ length: repeats * turnsPerRepeat }, (_, turn) => ratio(field(server, (all) => all[turn]))))
    try {
      return figure(field(server, medians), paired)
    } catch (missing) {
      if (missing instanceof TypeError) return ''
      throw missing
    }
  }
  const peers = Object.entries({ CometD: cometd.fanOut, Feathers: feathers.fanOut })
    .filter(([, run]) => run)
    .map(
      ([name, run]) => `${name}: ${delivered(run)}, p99 ${whole(run.p99)} ms, driver ${short(run.driverCores)} cores.`,
    )
  return [
    line(['', 'Target', ...servers]),
    line(['---', '---', ...servers.map(() => '---')]),
    ...ROWS.map(([name, target, figure]) => line([name, target, ...servers.map((server) => cell(figure, server))])),
    '',
    ...peers,
  ].join('\n')
}
