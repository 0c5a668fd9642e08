import { buildAll, install } from './lib/build.mjs';
import { run } from './lib/steps.mjs';
import { fetchPrograms } from './lib/system-packages.mjs';

const shown = { stdout: 1 };

if (process.argv.includes('--quick')) {
  await install();
  run('biome', ['check', '--error-on-warnings'], shown);
  run('vitest', ['run', '--config', 'src/testing/vitest.quick.config.mjs'], shown);
} else {
  fetchPrograms();
  await buildAll();
  run('vitest', ['run'], shown);
  run('playwright', ['test'], shown);
}
