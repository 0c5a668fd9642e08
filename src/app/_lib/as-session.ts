import type { Session } from 'next-auth';

/** A misconfigured Auth.js answers with an error object, which a truthiness check would take for a session. */
export function asSession(answer: unknown): Session | null {
  return typeof (answer as Session | null)?.user?.id === 'string' ? (answer as Session) : null;
}
