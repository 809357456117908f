import { defineConfig } from 'vitest/config'

// The tests import the package by its name, so they run against the built files, as an application does.
export default defineConfig({
  esbuild: { jsx: 'automatic' },
  test: { globalSetup: 'test/support/build.ts', testTimeout: 60_000, maxWorkers: 2 },
})
