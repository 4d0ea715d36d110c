import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const BUILD = fileURLToPath(new URL('build/', import.meta.url));

// Reading extra certificates would double the time that each process takes to start.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig(({ mode }) => ({
  // After a build, Node runs the compiled modules itself, a quarter faster than Vitest runs the source.
  // It has no `const enum`s, so a layout, and what is imported as `.ts`, stays the source.
  resolve: { alias: mode === 'built' ? [{ find: /^(\.\.\/)+src\/(?=.*(?<!layout)\.js$)/, replacement: BUILD }] : [] },
  test: {
    projects: [
      { extends: true, test: { name: 'main', include: ['test/**/*.test.ts'] } },
      {
        extends: true,
        test: {
          name: 'mini',
          include: ['test/{stream,limits}/*.test.ts'],
          exclude: ['**/*.differential.test.ts'],
          setupFiles: ['test/support/as-mini.ts'],
          env: { ENTRY: 'mini' },
        },
      },
    ],
    exclude: ['**/node_modules/**', 'test/redis/**'],
    server: { deps: { external: [/\/(build|dist)\//] } },
    testTimeout: 60_000,
    maxWorkers: availableParallelism(),
    // With every core busy, V8's own threads only take time from the tests.
    execArgv: ['--no-turbo-inlining', '--single-threaded-gc'],
  },
}));
