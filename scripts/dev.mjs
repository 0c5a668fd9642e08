import { install } from './lib/build.mjs';
import { run } from './lib/steps.mjs';

await install();
// Next reloads pages and routes by itself; tsx restarts the outer server when its own code changes.
run('tsx', ['watch', '--clear-screen=false', '--exclude', '.next/**', 'src/cli/main.ts', 'start', '--dev'], {
  stdout: 1,
});
