import { type Logger, pino } from 'pino';
import { withoutContacts } from './without-contacts';

function describe(error: unknown, depth = 0): unknown {
  if (!(error instanceof Object)) return withoutContacts(String(error));
  const { name, code, message = '', stack = '', cause } = error as NodeJS.ErrnoException;
  return {
    name,
    code,
    // Prisma prints the whole query, values included, above a last line that names the fault.
    message: withoutContacts((name?.startsWith('Prisma') && message.trim().split('\n').at(-1)) || message),
    stack: stack.split('\n').filter((line) => line.startsWith('    at ')),
    cause: cause && depth < 3 ? describe(cause, depth + 1) : undefined,
  };
}

/** Logs go to standard error, leaving standard output to a command's result. */
export function createLog(level: string): Logger {
  return pino({ level, base: undefined, serializers: { err: describe } }, process.stderr);
}
