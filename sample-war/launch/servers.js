import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { java, root } from './process.js'

const installed = join(root, 'target/servers')
const settings = join(root, 'servers')

/**
 * @param {string} server
 * @param {string} prefix
 */
function home(server, prefix) {
  const names = existsSync(installed) ? readdirSync(installed) : []
  const name = names.sort().findLast((candidate) => candidate.startsWith(prefix))
  if (!name) throw new Error(`${server} is not unpacked. Run: mvn -P${server} verify -DskipTests`)
  return join(installed, name)
}

/** @param {string} file */
function addHealthToWildFly(file) {
  const extension = '<extension module="org.wildfly.extension.microprofile.health-smallrye"/>'
  const subsystem = '<subsystem xmlns="urn:wildfly:microprofile-health-smallrye:3.0" security-enabled="false"/>'
  const usual = readFileSync(file, 'utf8')
  writeFileSync(file, usual.replace('</extensions>', `${extension}$&`).replace('</profile>', `${subsystem}$&`))
}

/** @typedef {{ folder: string, war: string, context: string, port: number, healthPort?: number, jvmArgs: string[] }} Layout */

/**
 * For each server: lays out `folder` for one node, and says how to run it as a single process on loopback.
 * @type {Record<string, (layout: Layout) => { command: string, args: string[], env?: object }>}
 */
export const servers = {
  payara({ folder, war, context, port, jvmArgs }) {
    const options = {
      '--port': String(port),
      '--rootdir': join(folder, 'payara'),
      '--prebootcommandfile': join(settings, 'payara.txt'),
      '--deploy': war,
      '--contextroot': `/${context}`,
    }
    mkdirSync(options['--rootdir'])
    const jar = home('payara', process.env.PAYARA_JAR || 'payara-micro')
    const program = ['-jar', jar, '--nohazelcast', '--disablephonehome']
    return { command: java, args: [...jvmArgs, ...program, ...Object.entries(options).flat()] }
  },

  wildfly({ folder, war, context, port, healthPort, jvmArgs }) {
    const wildfly = home('wildfly', 'wildfly-')
    cpSync(join(wildfly, 'standalone/configuration'), join(folder, 'configuration'), { recursive: true })
    cpSync(war, join(folder, 'deployments', `${context || 'ROOT'}.war`))
    if (healthPort) addHealthToWildFly(join(folder, 'configuration/standalone.xml'))
    // standalone.sh would stay between us and the JVM, so that a signal could not reach the server by its id.
    const program = ['-jar', join(wildfly, 'jboss-modules.jar'), '-mp', join(wildfly, 'modules')]
    const logging = [
      `-Dorg.jboss.boot.log.file=${join(folder, 'log/server.log')}`,
      `-Dlogging.configuration=file:${join(folder, 'configuration/logging.properties')}`,
    ]
    const options = [
      `-Djboss.home.dir=${wildfly}`,
      `-Djboss.server.base.dir=${folder}`,
      `-Djboss.http.port=${port}`,
      '-Djboss.https.port=0',
      `-Djboss.management.http.port=${healthPort ?? 0}`,
      `--yaml=${join(settings, 'wildfly.yml')}`,
    ]
    return { command: java, args: [...jvmArgs, ...logging, ...program, 'org.jboss.as.standalone', ...options] }
  },

  liberty({ folder, war, context, port, healthPort, jvmArgs }) {
    const server = join(folder, 'servers/sample')
    cpSync(join(settings, 'liberty.xml'), join(server, 'server.xml'))
    cpSync(join(root, 'sample-war/target/server-libs'), join(server, 'lib/global'), { recursive: true })
    cpSync(war, join(server, 'apps/sample.war'))
    mkdirSync(join(server, 'configDropins/overrides'), { recursive: true })
    const health = healthPort ? '<featureManager><feature>mpHealth-4.0</feature></featureManager>' : ''
    const application = `<server>${health}<webApplication location="sample.war" contextRoot="/${context}"/></server>`
    writeFileSync(join(server, 'configDropins/overrides/sample.xml'), application)
    const logging = '-Dcom.ibm.ws.logging.console.log.level=INFO'
    writeFileSync(join(server, 'jvm.options'), [...jvmArgs, logging, `-Dhttp.port=${port}`, ''].join('\n'))
    // The script replaces itself with the JVM.
    const script = join(home('liberty', 'wlp'), 'bin/server')
    return { command: 'sh', args: [script, 'run', 'sample'], env: { WLP_USER_DIR: folder } }
  },
}
