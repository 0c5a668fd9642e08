import { setFlagsFromString } from 'node:v8';
import { reportFailure } from './failure';
import { createProgram } from './program';

// On a large machine V8 lets garbage grow to four times what is in use before it collects.
setFlagsFromString('--heap-growing-percent=30');

const program = createProgram();
await program.parseAsync().catch((error) => reportFailure(error, program.opts().json));

// Next keeps handles open, so the process must be ended, but not before a pipe has taken the output.
await new Promise((resolve) => process.stdout.write('', resolve));
process.exit();
