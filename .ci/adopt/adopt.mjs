// Follows docs/getting-started.md and the README as a new user would, from a clone of the last commit.
// ADOPT_DIR names a folder to work in and keep; with it, node --test-name-pattern=... repeats one step.
import assert from 'node:assert/strict'
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { after, test } from 'node:test'
import { startSample } from '../../sample-war/launch/sample.js'
import { freePort, newShell } from './machine.mjs'
import { holds, snippetsOf } from './snippets.mjs'

const checkout = new URL('../..', import.meta.url)
const folder = process.env.ADOPT_DIR ?? mkdtempSync(join(tmpdir(), 'liverecord-adopt-'))
const { repository, start, run } = newShell(folder, { LIVERECORD_URL: checkout.href })
const manual = snippetsOf(new URL('docs/getting-started.md', checkout))
const port = await freePort()

const onOurPort = (text) => text.replaceAll('8080', port)
const command = (name) => manual.find((snippet) => snippet.kind === 'run' && snippet.name === name).text

after(() => process.env.ADOPT_DIR || rmSync(folder, { recursive: true }))

function writeFiles(adapt) {
  for (const { name, text } of manual.filter(({ kind }) => kind === 'file')) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), adapt(text))
  }
}

async function serve(t, where, line) {
  const server = start(where, line)
  t.after(server.stop)
  await server.until('the server start', () => /ready in [\d,]+ \(ms\)/.test(server.output))
  return server
}

async function openPage(t, server, path) {
  const { JSDOM } = createRequire(join(folder, 'live-record/src-js/package.json'))('jsdom')
  const { window } = await JSDOM.fromURL(`http://127.0.0.1:${port}${path}`, {
    runScripts: 'dangerously',
    resources: 'usable',
    beforeParse: (window) => Object.assign(window, { fetch, AbortController, AbortSignal }),
  }).catch((error) => Promise.reject(server.failure(error.message)))
  t.after(() => window.close())
  await server.until('the page load', () => window.document.readyState === 'complete')
  return (selector) => window.document.querySelector(selector)
}

test('one command installs the jars with sources, Javadoc and module names', async () => {
  await run('.', command('install'))

  const version = /<version>(.+?)</.exec(readFileSync(join(folder, 'live-record/pom.xml'), 'utf8'))[1]
  const jar = (module, suffix = '') =>
    join(repository, `io/liverecord/liverecord-${module}/${version}/liverecord-${module}-${version}${suffix}.jar`)
  const names = { cdi: 'io.liverecord', ejb: 'io.liverecord.ejb', web: 'io.liverecord.web', test: 'io.liverecord.test' }
  for (const [module, name] of Object.entries(names)) {
    assert.ok(existsSync(jar(module, '-sources')), `${module} has no sources`)
    assert.ok(holds(await run('.', `jar --describe-module --file '${jar(module)}'`), `${name}@${version} automatic`))
  }
  assert.match(await run('.', `jar tf '${jar('cdi', '-javadoc')}'`), /RecordPolicy\.html/)
  assert.match(await run('.', `jar tf '${jar('test', '-javadoc')}'`), /LiveClient\.html/)
})

test('the smallest example builds', async () => {
  writeFiles(onOurPort)
  await run('notes', command('build'))
  await run('notes', command('npm'))
})

test('the archetype generates an application', () => run('.', command('generate')))

test('the excerpts of the manual and the README are from what runs here', () => {
  const readme = snippetsOf(new URL('README.md', checkout))
  assert.ok(
    readme.some(({ name }) => name.endsWith('Note.java')),
    "Mark the README's example as docs/getting-started.md does",
  )
  writeFiles((text) => text)
  for (const { kind, name, text } of [...manual, ...readme]) {
    const whole = kind === 'run' ? command(name) : readFileSync(join(folder, name), 'utf8')
    assert.ok(holds(whole, text), `${name} does not hold:\n${text}`)
  }
})

test('served, the smallest example shows a change in its page and in Node', async (t) => {
  writeFiles(onOurPort)
  const server = await serve(t, 'notes', onOurPort(command('serve')))
  const find = await openPage(t, server, '/notes/')
  const watcher = start('notes', 'node watch.mjs')
  t.after(watcher.stop)

  // The first note may come with the load. The second can only be pushed.
  for (const [count, shown] of [
    [1, 'Hello'],
    [2, 'Hello\nHello'],
  ]) {
    await run('notes', onOurPort(command('write')))
    await server.until(`${count} on the page`, () => find('#notes').textContent === shown)
    await watcher.until(`${count} in Node`, () => watcher.output.includes(`Greetings: ${count}`))
  }
})

for (const server of ['wildfly', 'liberty']) {
  test(`served, the same WAR shows a change on ${server}`, async (t) => {
    const war = join(folder, 'notes/target/notes.war')
    const node = await startSample({ server, war, context: 'notes', port, readyPath: 'live-record/live-record.js' })
    t.after(node.stop)
    const watcher = start('notes', 'node watch.mjs')
    t.after(watcher.stop)

    for (const count of [1, 2]) {
      await run('notes', onOurPort(command('write')))
      await watcher.until(`${count} in Node`, () => watcher.output.includes(`Greetings: ${count}`))
    }
  })
}

test('served, the generated application passes its tests', async () => {
  const output = await run('todo', `mvn -B verify -Dtest.port=${port}`)
  for (const name of ['TodoPolicyTest', 'TodoIT']) {
    assert.match(output, new RegExp(`Tests run: 1, Failures: 0, Errors: 0, Skipped: 0.* com.example.${name}`))
  }
})

test('served, the generated page shows what another window does', async (t) => {
  const server = await serve(t, 'todo', `mvn -B -Prun -Dport=${port}`)
  const [here, there] = [await openPage(t, server, '/'), await openPage(t, server, '/')]

  here('form input').value = '<b>Milk</b>'
  here('form button').click()
  await server.until('the new row', () => there('li span')?.textContent === '<b>Milk</b>')
  there('li input').click()
  await server.until('the tick', () => here('li input').checked)
  here('li button').click()
  await server.until('the removal', () => !there('li'))
})
