import { buildAll } from './lib/build.mjs';
import { run } from './lib/steps.mjs';

await buildAll(() => run(process.execPath, ['dist/cli/preflight.js']));
process.argv.splice(2, 0, 'start');
await import('../bin/portico.mjs');
