import { pruneInbox } from '@/features/messaging/inbox';
import { endLapsedSessions } from '@/features/sessions/lapsed';
import { closeLapsedImpersonations } from '@/features/sessions/lapsed-impersonations';
import { ago, HOUR } from '@/platform/clock';
import { deleteExpired } from '@/platform/db/batches';
import { type BackgroundWork, deleteFailedJobs } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';

export type CleanupReport = Record<
  `${'tempTokens' | 'devices' | 'handoffTokens' | 'sessions' | 'limitRows' | 'otherRows'}Deleted`,
  number
>;

const OTHER_EXPIRING_TABLES = [
  'sent_codes',
  'mailed_links',
  'organization_invitations',
  'connection_flows',
  'connection_attempts',
  'used_assertions',
  'passkey_challenges',
  'known_devices',
  'sign_in_habits',
  'surge_strikes',
  'idempotent_replies',
  'get_started_sessions',
  'openid_tokens',
  'openid_requests',
  'signing_keys',
];

export function pruneHandoffTokens(services: Services): Promise<number> {
  return deleteExpired(services, 'portal_domain_session_otts', services.clock.now());
}

export async function runMultiStepAuthCleanup(services: Services): Promise<CleanupReport> {
  const now = services.clock.now();
  let otherRowsDeleted = (await pruneInbox(services)) + (await deleteFailedJobs(services));
  for (const table of OTHER_EXPIRING_TABLES) otherRowsDeleted += await deleteExpired(services, table, now);
  return {
    // Kept for an hour, so that a late answer hears "expired" and not "invalid".
    tempTokensDeleted: await deleteExpired(services, 'temporary_auth_tokens', ago(services.clock, HOUR)),
    devicesDeleted: await deleteExpired(services, 'trusted_devices', now),
    handoffTokensDeleted: await pruneHandoffTokens(services),
    // First those that have an app to tell.
    sessionsDeleted: (await endLapsedSessions(services)) + (await deleteExpired(services, 'sessions', now)),
    limitRowsDeleted:
      (await deleteExpired(services, 'rate_limits', now.getTime(), 'expire')) +
      (await deleteExpired(services, 'lockouts', now)),
    otherRowsDeleted,
  };
}

export const cleanupWork: BackgroundWork = {
  schedules: [
    {
      name: 'cleanup',
      cron: '0 * * * *',
      run: async (services) => services.log.info(await runMultiStepAuthCleanup(services), 'cleaned up'),
    },
    { name: 'impersonations.close-lapsed', cron: '* * * * *', run: closeLapsedImpersonations },
  ],
};
