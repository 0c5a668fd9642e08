import { buildAll } from './lib/build.mjs';
import { becomeTsx } from './lib/steps.mjs';
import { CHROMIUM, installSystemPackages } from './lib/system-packages.mjs';

installSystemPackages({ ...CHROMIUM, wrk: ['wrk'] });
await buildAll();
await becomeTsx(['bench/main.ts', ...process.argv.slice(2)]);
