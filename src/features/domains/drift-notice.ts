import { emailOf } from '@/features/accounts/contacts';
import { type Origin, recordEvent } from '@/features/audit/record';
import { sendMail } from '@/features/messaging/send-mail';
import { ADMIN_ROLE } from '@/features/tenants/roles';
import { getTenant } from '@/features/tenants/tenants';
import { chooseLocale } from '@/messages/locales';
import type { PortalDomain } from '@/platform/db/models';
import { canonicalLink } from '@/platform/http/urls';
import type { Services } from '@/platform/services';
import { explainProblem, findingsOf, type Problem } from './problems';

/** Audits that a domain stopped serving, and mails each of its admins in their own language. */
export async function announceDrift(
  tx: Services,
  origin: Origin,
  domain: PortalDomain,
  problem: Problem,
): Promise<void> {
  const { tenantId, hostname } = domain;
  await recordEvent(tx, origin, 'DOMAIN_DRIFTED', domain, { domain: hostname, problem });
  const tenant = await getTenant(tx, tenantId);
  if (tenant.suspendedAt) return;

  const link = canonicalLink(tx.config, '/admin/domain', { tenant: tenant.slug });
  const admins = await tx.db.user.findMany({
    where: { tenantId, role: ADMIN_ROLE, active: true, deletedAt: null },
  });
  for (const admin of admins) {
    const to = emailOf(tx, admin);
    const locale = chooseLocale({ account: admin.locale, tenant: tenant.defaultLocale });
    const values = { domain: hostname, link, problem: explainProblem(locale, problem, findingsOf(domain)) };
    if (to) await sendMail(tx, { tenantId, to, locale, kind: 'domainDrift', values });
  }
}
