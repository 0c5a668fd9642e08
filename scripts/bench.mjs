import { buildAll } from './lib/build.mjs';
import { becomeTsx } from './lib/steps.mjs';

await buildAll();
await becomeTsx(['bench/main.ts', ...process.argv.slice(2)]);
