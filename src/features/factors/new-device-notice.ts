import { type Account, localeOf } from '@/features/accounts/accounts';
import { emailOf } from '@/features/accounts/contacts';
import { describeDevice } from '@/features/devices/describe';
import { placeName } from '@/features/devices/places';
import { mailTime } from '@/features/messaging/mail-kinds';
import { sendMail } from '@/features/messaging/send-mail';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { issueUndoLink } from './mailed-links';

export async function announceNewDevice(
  tx: Services,
  visitor: Visitor,
  account: Account,
  sessionId: string,
): Promise<void> {
  const to = emailOf(tx, account);
  if (!to) return;
  const locale = localeOf(account, visitor);
  const place = placeName(tx, visitor.address, locale);
  const values = {
    link: await issueUndoLink(tx, account, to, sessionId),
    device: describeDevice(visitor).name,
    // Within `{address}`, so that a tenant's own template names the place too.
    address: place ? `${place} (${visitor.address})` : visitor.address,
    time: mailTime(tx.clock.now(), locale),
  };
  await sendMail(tx, { tenantId: account.tenantId, to, locale, kind: 'newDevice', values });
}
