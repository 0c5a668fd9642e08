import { buildAll, buildCli } from './lib/build.mjs';

await (process.argv[2] === 'start' ? buildAll() : buildCli());
await import('../bin/portico.mjs');
