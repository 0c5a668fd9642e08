import { reportFailure } from './failure';
import { createProgram } from './program';

const program = createProgram();
await program.parseAsync().catch((error) => reportFailure(error, program.opts().json));

// Next keeps handles open, so the process must be ended, but not before a pipe has taken the output.
await new Promise((resolve) => process.stdout.write('', resolve));
process.exit();
