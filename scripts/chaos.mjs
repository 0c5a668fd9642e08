import { buildAll } from './lib/build.mjs';
import { run } from './lib/steps.mjs';

await buildAll();
run('tsx', ['chaos/main.ts', ...process.argv.slice(2)], { stdout: 1 });
