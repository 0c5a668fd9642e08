import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('src', import.meta.url)) } },
  test: {
    include: ['{src,scripts,chaos}/**/*.test.ts'],
    globalSetup: 'src/testing/harness/global-setup.ts',
    setupFiles: 'src/testing/harness/seed-properties.ts',
    // Each file has its own database, and loading the modules again would be most of the run.
    isolate: false,
    // A worker waits on PostgreSQL, servers and their timeouts for a third of its time. Three fill two cores.
    maxWorkers: 3,
    testTimeout: 60_000,
    hookTimeout: 90_000,
  },
});
