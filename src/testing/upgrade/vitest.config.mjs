import { defineConfig } from 'vitest/config';
import base from '../../../vitest.config.ts';

/** The generator needs the harness, and so vitest, but must not run with the tests. */
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['src/testing/upgrade/generate.ts'] },
});
