/** Two figures that differ by less may differ by the machine's doing. */
export const DRIFT = 1.2

/** @type {(value: number) => string} */
export const whole = (value) => Math.round(value).toLocaleString('en')
/** @type {(value: number) => string} */
export const short = (value) => String(Number(value.toPrecision(value < 10 ? 2 : 3)))
/** @type {(value: number) => string} */
export const times = (ratio) => `${ratio.toFixed(2)}x`
/** @type {(text: string, met: boolean) => string} */
export const judged = (text, met) => (met ? text : `**${text}, missed**`)
/** @type {(ratio: number, target: number) => string} */
export const atLeast = (ratio, target) => judged(times(ratio), ratio >= target)
/** @type {(ratio: number, target: number) => string} */
export const atMost = (ratio, target) => judged(times(ratio), ratio <= target)
/** @param {number} millis */
export const seconds = (millis) => `${short(millis / 1000)} s`
/** @param {string[]} cells */
export const line = (cells) => `| ${cells.join(' | ')} |`
/** @param {Figures} figures */
export const listed = (figures) =>
  Object.entries(figures)
    .map(([figure, value]) => `${figure} ${Number(value.toPrecision(3))}`)
    .join(', ')
