import { mailJob, newKindMailJob } from '@/features/messaging/send-mail';
import type { Services } from '@/platform/services';
import { withoutContacts } from '@/platform/without-contacts';

const TROUBLES = ['domains', 'mail', 'webhooks', 'integrations'] as const;
export type Trouble = (typeof TROUBLES)[number];

const MAX_LISTED = 20;

export interface TroubledTenant {
  slug: string;
  name: string;
  /** Of its domains, mails, endpoints or sign-ups. */
  count: number;
  /** The domain, or one of the errors. */
  detail: string | null;
}

export type Attention = Record<Trouble, { total: number; tenants: TroubledTenant[] }>;

/** Each gives a row for every thing that is wrong: its tenant, and a detail. */
const FINDINGS: Record<Trouble, string> = {
  domains: `SELECT tenant_id, domain AS detail FROM portal_domains WHERE status = 'dns_drift'`,
  mail: `SELECT substr(flag, length('tenant:') + 1) AS tenant_id, last_error AS detail
    FROM graphile_worker.jobs, jsonb_object_keys(flags) flag
    WHERE task_identifier IN ('${mailJob.name}', '${newKindMailJob.name}') AND last_error IS NOT NULL`,
  webhooks: `SELECT tenant_id, NULL::text AS detail FROM webhook_endpoints WHERE status IN ('gone', 'failing')
    UNION ALL
    SELECT tenant_id, NULL FROM webhook_endpoints WHERE status = 'active' AND id IN (
      SELECT endpoint_id FROM webhook_deliveries WHERE next_attempt_at IS NOT NULL AND failures > 1)`,
  integrations: 'SELECT tenant_id, problem AS detail FROM sign_ups WHERE problem IS NOT NULL',
};

/** For each kind of trouble, how many open tenants have it, and those that have it worst. */
export async function needsAttention({ db }: Services): Promise<Attention> {
  const found = TROUBLES.map(async (trouble) => {
    const rows = await db.$queryRawUnsafe<Array<TroubledTenant & { total: number }>>(`
      SELECT t.slug, t.name, count(*)::int, max(detail) AS detail, (count(*) OVER ())::int AS total
      FROM (${FINDINGS[trouble]}) findings JOIN tenants t ON t.id = tenant_id
      WHERE t.suspended_at IS NULL AND NOT t.for_operators
      GROUP BY t.id ORDER BY 3 DESC, t.slug LIMIT ${MAX_LISTED}`);
    const tenants = rows.map(({ total: _, detail, ...row }) => ({ ...row, detail: briefly(detail) }));
    return [trouble, { total: rows[0]?.total ?? 0, tenants }];
  });
  return Object.fromEntries(await Promise.all(found));
}

/** Another server's error may quote whom a message was for. */
export function briefly(error: string | null): string | null {
  return error && withoutContacts(error.split('\n', 1).join('')).slice(0, 300);
}
