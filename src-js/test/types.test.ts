import { readdirSync, readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'
import { expect, test } from 'vitest'

const PAGES = readdirSync('../docs').filter((name) => name.endsWith('.md'))

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noEmit: true,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  target: ts.ScriptTarget.ES2022,
  jsx: ts.JsxEmit.ReactJSX,
  types: [],
  skipLibCheck: true,
}

function compile(files: string[], inMemory = new Map<string, string>()) {
  const host = ts.createCompilerHost(OPTIONS)
  host.readFile = (name) => inMemory.get(name) ?? ts.sys.readFile(name)
  return ts.createProgram([...files, ...inMemory.keys()], OPTIONS, host)
}

const errors = (program: ts.Program) =>
  ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost({}))

test('with generated declarations, each marked mistake fails and nothing else does', () => {
  expect(errors(compile(['test/types/models.d.ts', 'test/types/typed.ts', 'test/types/frameworks.ts']))).toBe('')
})

test('without declarations, any name compiles', () => {
  expect(errors(compile(['test/types/untyped.ts']))).toBe('')
})

test("the manual's examples compile", () => {
  const examples = PAGES.flatMap((page) =>
    [...readFileSync(`../docs/${page}`, 'utf8').matchAll(/^```tsx?\n(.*?)^```/gms)].map(
      ([, code], index) => [resolve(`test/${page}-${index}.tsx`), code] as [string, string],
    ),
  )
  expect(examples.length).toBeGreaterThan(10)
  expect(errors(compile(['test/types/models.d.ts', 'test/types/manual.d.ts'], new Map(examples)))).toBe('')
})

// After an intended change to the public API, run `npx vitest run types --update` and review the difference.
test('the public API is as api-report.txt says', async () => {
  const program = compile(
    ['index', 'dom', 'storage', 'transactions', 'react', 'redux', 'angular', 'vue'].map((entry) =>
      resolve(`dist/${entry}.d.ts`),
    ),
  )
  const printer = ts.createPrinter({ removeComments: true })
  const report = program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes('node_modules'))
    .map((file) => `// ${file.fileName.split('/dist/').pop()}\n${printer.printFile(file)}`)
  await expect(report.sort().join('\n')).toMatchFileSnapshot('../api-report.txt')
})
