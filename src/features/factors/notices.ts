import { type Account, keyOf } from '@/features/accounts/accounts';
import { emailOf } from '@/features/accounts/contacts';
import { type Origin, recordEvent } from '@/features/audit/record';
import { describeDevice } from '@/features/devices/describe';
import { mailTime } from '@/features/messaging/mail-kinds';
import { sendMail } from '@/features/messaging/send-mail';
import type { Messages } from '@/messages/catalogs';
import { chooseLocale, type Locale } from '@/messages/locales';
import { translate } from '@/messages/translate';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import type { EventDetails } from '@/platform/telemetry';
import { issueLink } from './mailed-links';

export type CredentialChange = keyof Messages['mail']['changes'];

/** The browser's language counts only when the browser is the account holder's own. */
export function localeOf(account: Account, origin: Origin & { acceptLanguage?: string } = {}): Locale {
  const acceptLanguage = origin.actor ? undefined : origin.acceptLanguage;
  return chooseLocale({ account: account.locale, acceptLanguage, tenant: account.tenant.defaultLocale });
}

/** Audits a change of credentials, and mails the owner a way to disown it. */
export async function announceChange(
  tx: Services,
  origin: Origin,
  account: Account,
  change: CredentialChange,
  details?: EventDetails,
): Promise<void> {
  await recordEvent(tx, origin, change, keyOf(account), details);
  const notice = await draftNotice(tx, origin, account);
  if (!notice) return;
  const values = { ...notice.values, change: translate(notice.locale, `mail.changes.${change}`) };
  await sendMail(tx, { ...notice, kind: 'credentialChange', values });
}

export async function announceNewDevice(tx: Services, visitor: Visitor, account: Account): Promise<void> {
  const notice = await draftNotice(tx, visitor, account);
  if (!notice) return;
  const values = { ...notice.values, device: describeDevice(visitor).name, address: visitor.address };
  await sendMail(tx, { ...notice, kind: 'newDevice', values });
}

async function draftNotice(tx: Services, origin: Origin, account: Account) {
  const to = emailOf(tx, account);
  if (!to) return undefined;
  const locale = localeOf(account, origin);
  const time = mailTime(tx.clock.now(), locale);
  const link = await issueLink(tx, account, 'not_me', to);
  return { tenantId: account.tenantId, to, locale, values: { time, link } };
}
