import { buildAll } from './lib/build.mjs';
import { run } from './lib/steps.mjs';
import { installSystemPackages } from './lib/system-packages.mjs';

installSystemPackages();
await buildAll();
run('vitest', ['run'], { stdout: 1 });
run('playwright', ['test'], { stdout: 1 });
