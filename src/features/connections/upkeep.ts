import { mailAdmins } from '@/features/messaging/mail-admins';
import { mailTime } from '@/features/messaging/mail-kinds';
import { tellOwners } from '@/features/organizations/notices';
import { fetchSamlMetadata } from '@/integrations/identity-providers/saml/metadata';
import type { Locale } from '@/messages/locales';
import { ago, DAY, fromNow, HOUR } from '@/platform/clock';
import type { Connection } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { checkEach } from '@/platform/queue/check-each';
import type { Services } from '@/platform/services';
import { noteAttempt } from './attempts';
import { type Draft, draftOf } from './connections';
import { Stopped, troubleOf } from './problems';

const CHECK_EVERY = 6 * HOUR;
const WARN_AHEAD = 30 * DAY;
const WARN_EVERY = 7 * DAY;
const CHECKS_PER_RUN = 200;
const CHECKS_AT_ONCE = 4;

/** Reads each SAML provider's metadata again, and warns of certificates that are about to expire. */
export async function checkDueConnections(services: Services): Promise<void> {
  const { db, clock } = services;
  const due = await db.connection.findMany({
    where: {
      kind: 'saml',
      enabled: true,
      tenant: { suspendedAt: null },
      OR: [{ checkedAt: null }, { checkedAt: { lte: ago(clock, CHECK_EVERY) } }],
    },
    orderBy: { checkedAt: { sort: 'asc', nulls: 'first' } },
    take: CHECKS_PER_RUN,
  });
  await checkEach(services, due, (connection) => check(services, connection), {
    failure: 'a connection check failed',
    atOnce: CHECKS_AT_ONCE,
  });
}

/** After a signature that no known certificate made, since the provider may have a new one. */
export async function checkSoon({ db }: Services, { id, tenantId }: Connection): Promise<void> {
  await db.connection.updateMany({ where: { id, tenantId }, data: { checkedAt: null } });
}

async function check(services: Services, connection: Connection): Promise<void> {
  const { id, tenantId, settingsEncrypted } = connection;
  const draft = await refreshed(services, connection);
  await inTransaction(services, async (tx) => {
    // Someone's change in the meantime wins.
    const { count } = await tx.db.connection.updateMany({
      where: { id, tenantId, settingsEncrypted },
      data: { checkedAt: tx.clock.now(), settingsEncrypted: tx.cipher.encrypt(JSON.stringify(draft)) },
    });
    if (count) await warnOfExpiry(tx, connection, draft);
  });
}

/** Metadata that cannot be read, or that names another provider, leaves the last good copy in use. */
async function refreshed(services: Services, connection: Connection): Promise<Draft> {
  const draft = draftOf(services, connection);
  if (!draft.metadataUrl) return draft;
  try {
    const provider = await fetchSamlMetadata(services, draft.metadataUrl, draft.provider?.entityId);
    if (provider.entityId !== draft.provider?.entityId) throw new Stopped('wrong_issuer');
    return { ...draft, provider };
  } catch (error) {
    await noteAttempt(services, connection, { during: 'refresh', ...troubleOf(error) });
    return draft;
  }
}

async function warnOfExpiry(tx: Services, connection: Connection, { provider }: Draft): Promise<void> {
  const { id, tenantId, organizationId, name, expiryMailedAt } = connection;
  const { clock } = tx;
  const expiry = provider?.certificates
    .map(({ expiresAt }) => new Date(expiresAt))
    .sort((a, b) => +a - +b)
    .find((moment) => moment > clock.now() && moment <= fromNow(clock, WARN_AHEAD));
  if (!expiry || (expiryMailedAt && expiryMailedAt > ago(clock, WARN_EVERY))) return;

  await tx.db.connection.update({ where: { id, tenantId }, data: { expiryMailedAt: clock.now() } });
  const notice = {
    kind: 'certificateExpiry',
    values: (locale: Locale, link: string) => ({ link, connection: name, time: mailTime(expiry, locale) }),
  } as const;
  if (organizationId) await tellOwners(tx, { tenantId, organizationId }, notice);
  else await mailAdmins(tx, tenantId, { ...notice, page: `/admin/connections/${id}` });
}
