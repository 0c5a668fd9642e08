import type { UserKey } from '@/features/accounts/accounts';
import { enrolledFactors } from '@/features/factors/enrolled';
import { hasTimedOut } from '@/features/sessions/timeouts';
import { keyingsOf, secretMark } from '@/platform/crypto/tokens';
import type { Tenant, User } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import type { FactorOverview } from './factors';

/** What the dashboard tells of an account. The account page has the lists behind the counts. */
export interface Standing
  extends Pick<User, 'createdAt' | 'kycStatus'>,
    Pick<FactorOverview, 'enrolled' | 'backupCodesLeft'> {
  sessions: number;
  devices: number;
}

type Row = Omit<Standing, 'enrolled' | 'sessions'> & {
  sessions: Array<[remembered: boolean, lastActiveAt: string, expiresAt: string]>;
};

// One statement, since each costs about a twentieth of the page.
const READ = `
  SELECT created_at AS "createdAt", kyc_status AS "kycStatus",
    (SELECT count(*)::int FROM backup_codes WHERE user_id = u.id AND used_at IS NULL
      AND (secret_mark IS NULL OR secret_mark = ANY($4))) AS "backupCodesLeft",
    (SELECT count(*)::int FROM trusted_devices WHERE user_id = u.id AND expires_at > $3) AS devices,
    to_json(ARRAY(SELECT json_build_array(remembered, last_active_at, expires_at) FROM sessions
      WHERE user_id = u.id AND actor_id IS NULL ORDER BY last_active_at DESC LIMIT 100)) AS sessions
  FROM users u WHERE id = $1 AND tenant_id = $2`;

export async function standingOf(services: Services, tenant: Tenant, { userId }: UserKey): Promise<Standing> {
  const { pool, clock, config } = services;
  const now = clock.now();
  const values = [userId, tenant.id, now, keyingsOf(config).map(secretMark)];
  const [{ rows }, enrolled] = await Promise.all([
    pool.query<Row>({ name: pool.nameFor(READ), text: READ, values }),
    enrolledFactors(services, { id: userId, tenantId: tenant.id }),
  ]);
  const [row] = rows;
  if (!row) throw new AppError('NOT_FOUND');
  const live = row.sessions.filter(
    ([remembered, active, end]) =>
      !hasTimedOut({ remembered, lastActiveAt: new Date(active), expiresAt: new Date(end) }, tenant, now),
  );
  return { ...row, enrolled, sessions: live.length };
}
