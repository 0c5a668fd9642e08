import { install } from './lib/build.mjs';
import { becomeTsx } from './lib/steps.mjs';

await install();
// Next reloads pages and routes by itself; tsx restarts the outer server when its own code changes.
await becomeTsx([
  'watch',
  '--clear-screen=false',
  '--exclude',
  '.next/**',
  'src/cli/main.ts',
  'start',
  '--dev',
]);
