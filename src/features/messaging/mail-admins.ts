import { emailOf } from '@/features/accounts/contacts';
import { ADMIN_ROLE } from '@/features/tenants/roles';
import { getTenant } from '@/features/tenants/tenants';
import { chooseLocale, type Locale } from '@/messages/locales';
import { canonicalLink } from '@/platform/http/urls';
import type { Services } from '@/platform/services';
import type { MailKind, MailValues } from './mail-kinds';
import { sendMail } from './send-mail';

export interface AdminNotice<Kind extends MailKind> {
  kind: Kind;
  /** The console page that `link` leads to. */
  page: string;
  values(locale: Locale, link: string): MailValues<Kind>;
}

/** Each in their own language. A suspended tenant's are left in peace. */
export async function mailAdmins<Kind extends MailKind>(
  tx: Services,
  tenantId: string,
  { kind, page, values }: AdminNotice<Kind>,
): Promise<void> {
  const tenant = await getTenant(tx, tenantId);
  if (tenant.suspendedAt) return;
  const link = canonicalLink(tx.config, page, { tenant: tenant.slug });
  const admins = await tx.db.user.findMany({ where: { tenantId, role: ADMIN_ROLE, active: true } });
  for (const admin of admins) {
    const to = emailOf(tx, admin);
    const locale = chooseLocale({ account: admin.locale, tenant: tenant.defaultLocale });
    if (to) await sendMail(tx, { tenantId, to, locale, kind, values: values(locale, link) });
  }
}
