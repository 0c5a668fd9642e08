import { buildAll } from './lib/build.mjs';
import { becomeTsx } from './lib/steps.mjs';
import { fetchPrograms } from './lib/system-packages.mjs';

fetchPrograms(['chromium-headless-shell']);
await buildAll();
await becomeTsx(['scripts/screenshots/main.ts']);
