import { execFileSync } from 'node:child_process'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { build } from 'esbuild'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
const common = { bundle: true, target: 'es2022', minifySyntax: true }
const entries = ['index', 'dom', 'storage', 'transactions', 'react', 'redux', 'angular', 'vue']

rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' })
await build({
  ...common,
  entryPoints: entries.map((name) => `src/${name}.ts`),
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  sourcemap: true,
  external: ['react', '@angular/core', 'vue'],
})
// esbuild imports some chunks only for their effects. They have none, so an application's bundler would warn of that.
for (const file of entries.map((name) => `dist/${name}.js`)) {
  writeFileSync(file, readFileSync(file, 'utf8').replace(/^import "\.\/chunk-\w+\.js";$/gm, ''))
}
await build({ ...common, entryPoints: ['src/script-tag.ts'], outfile: 'dist/live-record.js', minify: true })
