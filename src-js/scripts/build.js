import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { build } from 'esbuild'

rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' })
await build({
  entryPoints: ['src/script-tag.ts'],
  outfile: 'dist/live-record.js',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2022',
})
