import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { build } from 'esbuild'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
const common = { target: 'es2022', minifySyntax: true }

rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' })
// One file for each module, so that the entry points share their code and an application's bundler takes what it needs.
await build({ ...common, entryPoints: ['src/**/*.ts'], outdir: 'dist', format: 'esm', sourcemap: true })
await build({
  ...common,
  entryPoints: ['src/script-tag.ts'],
  outfile: 'dist/live-record.js',
  bundle: true,
  minify: true,
})
