import { execFileSync } from 'node:child_process'
import { rmSync } from 'node:fs'
import { createRequire } from 'node:module'
import { build } from 'esbuild'

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc')
const common = { bundle: true, target: 'es2022', minifySyntax: true }

rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, [tsc, '--emitDeclarationOnly'], { stdio: 'inherit' })
await build({
  ...common,
  entryPoints: ['src/index.ts', 'src/dom.ts', 'src/react.ts', 'src/redux.ts'],
  outdir: 'dist',
  format: 'esm',
  splitting: true,
  sourcemap: true,
  external: ['react'],
})
await build({ ...common, entryPoints: ['src/script-tag.ts'], outfile: 'dist/live-record.js', minify: true })
