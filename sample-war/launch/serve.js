// Serves the sample until Ctrl-C: node serve.js <server> [port]
import { join } from 'node:path'
import { freePort, root } from './process.js'
import { startSample } from './sample.js'

const [server, wanted = '8080'] = process.argv.slice(2)
const { SAMPLE_DB_URL, SAMPLE_DB_USER, SAMPLE_DB_PASSWORD } = process.env

try {
  const port = await freePort(Number(wanted)).catch((error) => {
    throw new Error(`Cannot listen on port ${wanted} (${error.code}). Choose another with -Dport=8081.`)
  })
  console.log(`Starting the bookshop on ${server}...`)
  const sample = await startSample({
    server,
    port,
    settings: { 'sample.demo': process.env.SAMPLE_DEMO ?? true },
    database: {
      url: SAMPLE_DB_URL || `jdbc:h2:file:${join(root, 'sample-war/target/data', server)}`,
      user: SAMPLE_DB_USER,
      password: SAMPLE_DB_PASSWORD,
    },
  })
  console.log(`\n  The bookshop is at ${sample.url}\n`)
  console.log('  Sign in as owner, reader or admin; the password is the name.')
  console.log(`  Ctrl-C stops it. Log: ${sample.logFile}\n`)
} catch (error) {
  console.error(error instanceof Error ? error.message : error)
  process.exit(1)
}
