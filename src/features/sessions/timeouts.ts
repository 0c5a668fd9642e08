import { DAY, MINUTE } from '@/platform/clock';
import type { Session, Tenant } from '@/platform/db/models';

export const REMEMBERED_IDLE: number = 14 * DAY;

export type SessionTimes = Pick<Session, 'remembered' | 'lastActiveAt' | 'expiresAt'>;

/** Idleness is judged by today's policy, so that tightening it reaches sessions already open. */
export function hasTimedOut(
  session: SessionTimes,
  policy: Pick<Tenant, 'sessionIdleMinutes'>,
  now: Date,
): boolean {
  const idleLimit = session.remembered ? REMEMBERED_IDLE : policy.sessionIdleMinutes * MINUTE;
  return now.getTime() >= Math.min(session.expiresAt.getTime(), session.lastActiveAt.getTime() + idleLimit);
}
