import { describeError, toAppError } from '@/platform/error-replies';

/** One line for what the operator can mend, and a stack trace only for what is our fault. */
export function reportFailure(thrown: unknown, asJson: boolean): void {
  const failure = describe(thrown);
  console.error(failure.message);
  if (asJson) console.log(JSON.stringify({ error: failure }));
  process.exitCode = 1;
}

function describe(thrown: unknown): { code: string; message: string } {
  const { name, message, stack } = thrown as Error;
  if (name === 'SetupError') return { code: 'SETUP', message };
  const error = toAppError(thrown);
  if (error.appCode === 'INTERNAL') return { code: 'INTERNAL', message: stack ?? String(thrown) };
  const reply = describeError(error, 'en');
  const fields = Object.entries(reply.fieldErrors ?? {}).map(([field, problem]) => `${field}: ${problem}`);
  return { code: reply.code, message: fields.join(' ') || reply.message };
}
