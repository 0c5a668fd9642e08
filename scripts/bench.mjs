import { buildAll } from './lib/build.mjs';
import { run } from './lib/steps.mjs';

await buildAll();
run('tsx', ['bench/main.ts', ...process.argv.slice(2)], { stdout: 1 });
