import { type Account, keyOf, type UserKey } from '@/features/accounts/accounts';
import { DAY, fromNow, MINUTE } from '@/platform/clock';
import { hashToken, newToken } from '@/platform/crypto/tokens';
import type { MailedLink } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import { canonicalLink } from '@/platform/http/urls';
import type { Services } from '@/platform/services';

export type LinkPurpose = 'password_reset' | 'invitation' | 'not_me';

export const LINKS: Record<LinkPurpose, { path: string; lifetime: number }> = {
  password_reset: { path: '/auth/reset-password', lifetime: 30 * MINUTE },
  invitation: { path: '/auth/invitation', lifetime: 7 * DAY },
  not_me: { path: '/auth/not-me', lifetime: 7 * DAY },
};

/** Returns the URL to mail to `sentTo`. It names the tenant, so that once dead it still leads to the right portal. */
export async function issueLink(
  { db, cipher, clock, config }: Services,
  account: Account,
  purpose: LinkPurpose,
  sentTo: string,
  returnPath?: string,
): Promise<string> {
  const token = newToken();
  const { path, lifetime } = LINKS[purpose];
  await db.mailedLink.create({
    data: {
      ...keyOf(account),
      purpose,
      tokenHash: hashToken(token),
      sentToEncrypted: cipher.encrypt(sentTo),
      expiresAt: fromNow(clock, lifetime),
    },
  });
  return canonicalLink(config, path, { token, tenant: account.tenant.slug, redirect: returnPath });
}

/** Uses nothing up, since mail scanners open links first. */
export function findLink(
  { db, clock }: Services,
  purpose: LinkPurpose,
  token: string,
): Promise<MailedLink | null> {
  return db.mailedLink.findFirst({
    where: { tokenHash: hashToken(token), purpose, expiresAt: { gt: clock.now() } },
  });
}

export async function consumeLink({ db, clock }: Services, { tokenHash }: MailedLink): Promise<void> {
  const { count } = await db.mailedLink.deleteMany({ where: { tokenHash, expiresAt: { gt: clock.now() } } });
  if (!count) throw new AppError('LINK_INVALID');
}

export async function voidLinks(
  { db }: Services,
  { tenantId, userId }: UserKey,
  purposes: LinkPurpose[],
): Promise<void> {
  await db.mailedLink.deleteMany({ where: { tenantId, userId, purpose: { in: purposes } } });
}
