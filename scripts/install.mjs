import { install } from './lib/build.mjs';

await install();
