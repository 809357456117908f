import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { build } from 'esbuild'
import { publint } from 'publint'
import { expect, test } from 'vitest'

/** What an application's bundler makes of an import. */
async function bundle(contents: string) {
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  })
  expect(warnings).toEqual([])
  return outputFiles[0]?.text as string
}

test('the core is within 16 KB gzipped, and holds none of the other entry points', async () => {
  const core = await bundle("export { createClient } from '@liverecord/client'")
  expect(gzipSync(core, { level: 9 }).length).toBeLessThanOrEqual(16 * 1024)
  expect(core).not.toMatch(
    /useSyncExternalStore|MODEL_UPDATES|MutationObserver|indexedDB|storage_failed|temporaryId|LiveRecord-Request/,
  )
})

test('a bundler keeps LiveDOM and transactions when they are imported for their effect', async () => {
  expect(await bundle("import '@liverecord/client/dom'")).toContain('MutationObserver')
  expect(await bundle("import '@liverecord/client/transactions'")).toContain('LiveRecord-Request')
})

test('storage can be bundled without a warning', async () => {
  expect(await bundle("export * from '@liverecord/client/storage'")).toContain('indexedDB')
})

test('the package has no runtime dependency, passes publint, and its lock file names no registry', async () => {
  expect(JSON.parse(readFileSync('package.json', 'utf8')).dependencies).toBeUndefined()
  expect((await publint({ strict: true, level: 'warning' })).messages).toEqual([])
  expect(readFileSync('package-lock.json', 'utf8')).not.toContain('"resolved"')
})
