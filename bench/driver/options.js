import { parseArgs } from 'node:util'

/** @type {ServerName[]} */
const SERVERS = ['payara', 'wildfly']

/** @type {<Name extends string>(option: string, given: string | undefined, known: Name[]) => Name[]} */
function chosen(option, given, known) {
  const names = given?.split(',') ?? known
  const unknown = names.find((name) => !known.some((each) => each === name))
  if (unknown !== undefined) throw new Error(`--${option} has no '${unknown}'. Choose from ${known.join(', ')}.`)
  return known.filter((name) => names.includes(name))
}

/** @type {(option: string, given: string) => number} */
function count(option, given) {
  if (!/^[1-9]\d?$/.test(given)) throw new Error(`--${option} is '${given}', but must be a number from 1 to 99.`)
  return Number(given)
}

/**
 * @param {string[]} contenders
 * @param {string[]} workloads
 * @param {string[]} trackerWorkloads which the name `tracker` stands for
 */
export function readOptions(contenders, workloads, trackerWorkloads) {
  try {
    const { values } = parseArgs({
      options: {
        servers: { type: 'string' },
        contenders: { type: 'string' },
        workloads: { type: 'string' },
        seconds: { type: 'string', default: '5' },
        repeats: { type: 'string', default: '5' },
        scale: { type: 'string', default: '1' },
        profile: { type: 'boolean', default: false },
      },
    })
    const named = values.workloads?.replace(/\btracker\b/g, trackerWorkloads.join())
    return {
      servers: chosen('servers', values.servers, SERVERS),
      contenders: chosen('contenders', values.contenders, contenders),
      workloads: chosen('workloads', named, [...workloads, ...trackerWorkloads]),
      seconds: count('seconds', values.seconds),
      repeats: count('repeats', values.repeats),
      scale: count('scale', values.scale),
      profile: values.profile,
    }
  } catch (mistake) {
    console.error(mistake instanceof Error ? mistake.message : mistake)
    process.exit(2)
  }
}
