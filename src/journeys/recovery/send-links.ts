import { type Account, isUnacceptedAdmin, keyOf, localeOf } from '@/features/accounts/accounts';
import { emailOf } from '@/features/accounts/contacts';
import { type Origin, recordEvent } from '@/features/audit/record';
import { refuseIfProviderRequired } from '@/features/connections/standing';
import { issueLink, LINKS, voidLinks } from '@/features/factors/mailed-links';
import { sendMail } from '@/features/messaging/send-mail';
import { reserveSms, sendSms } from '@/features/messaging/send-sms';
import { translate } from '@/messages/translate';
import { DAY, MINUTE } from '@/platform/clock';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { resetPhoneOf } from './open-link';

/** Earlier links stay good until one is used, so that a stranger's requests cannot spoil the owner's. */
export async function sendPasswordReset(
  services: Services,
  origin: Origin,
  account: Account,
  returnPath?: string,
): Promise<void> {
  await assertResettable(services, account);
  const envelope = envelopeFor(services, origin, account);
  await inTransaction(services, async (tx) => {
    const link = await issueLink(tx, account, 'password_reset', envelope.to, returnPath);
    const values = { link, minutes: LINKS.password_reset.lifetime / MINUTE };
    await sendMail(tx, { ...envelope, kind: 'passwordReset', values });
    await recordEvent(tx, origin, 'PASSWORD_RESET_REQUESTED', keyOf(account));
  });
}

/** The same link by SMS. Call it outside a transaction. */
export async function textPasswordReset(
  services: Services,
  origin: Origin,
  account: Account,
  returnPath?: string,
): Promise<void> {
  await assertResettable(services, account);
  const to = addressOf(account, resetPhoneOf(services, account));
  await reserveSms(services, account.tenant, to, { purpose: 'password_reset' });
  await inTransaction(services, async (tx) => {
    const text = translate(localeOf(account, origin), 'mail.sms.passwordReset', {
      tenant: account.tenant.name,
      link: await issueLink(tx, account, 'password_reset', to, returnPath),
      minutes: LINKS.password_reset.lifetime / MINUTE,
    });
    await sendSms(tx, { tenantId: account.tenantId, to, text });
    await recordEvent(tx, origin, 'PASSWORD_RESET_REQUESTED', keyOf(account), { by: 'sms' });
  });
}

/** For the operator alone, when nothing can be sent. An admin who has not accepted gets an invitation's link. */
export function linkToHandOver(services: Services, origin: Origin, account: Account): Promise<string> {
  const to = addressOf(account, emailOf(services, account) ?? resetPhoneOf(services, account));
  const invited = isUnacceptedAdmin(account);
  return inTransaction(services, async (tx) => {
    await voidLinks(tx, keyOf(account), invited ? ['invitation'] : []);
    await recordEvent(tx, origin, invited ? 'ACCOUNT_INVITED' : 'PASSWORD_RESET_REQUESTED', keyOf(account), {
      by: 'hand',
    });
    return issueLink(tx, account, invited ? 'invitation' : 'password_reset', to);
  });
}

/** For an account that has no password yet. It replaces any earlier invitation. */
export async function sendInvitation(services: Services, origin: Origin, account: Account): Promise<void> {
  if (account.passwordHash) throw new AppError('CONFLICT', { message: 'recovery.errors.alreadyAccepted' });
  const envelope = envelopeFor(services, origin, account);
  await inTransaction(services, async (tx) => {
    await voidLinks(tx, keyOf(account), ['invitation']);
    const link = await issueLink(tx, account, 'invitation', envelope.to);
    const values = { link, days: LINKS.invitation.lifetime / DAY };
    await sendMail(tx, { ...envelope, kind: 'invitation', values }, `invitation:${account.id}`);
    await recordEvent(tx, origin, 'ACCOUNT_INVITED', keyOf(account));
  });
}

function envelopeFor(services: Services, origin: Origin, account: Account) {
  const to = addressOf(account, emailOf(services, account));
  return { tenantId: account.tenantId, to, locale: localeOf(account, origin) };
}

function addressOf({ active }: Account, to: string | null): string {
  if (!to) throw new AppError('CONFLICT', { message: 'recovery.errors.noEmail' });
  if (!active) throw new AppError('CONFLICT', { message: 'recovery.errors.disabled' });
  return to;
}

async function assertResettable(services: Services, account: Account): Promise<void> {
  await refuseIfProviderRequired(services, account);
  if (isUnacceptedAdmin(account))
    throw new AppError('CONFLICT', { message: 'recovery.errors.needsInvitation' });
}
