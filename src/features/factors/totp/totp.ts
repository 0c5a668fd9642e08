import { type Account, keyOf } from '@/features/accounts/accounts';
import { identifierOf } from '@/features/accounts/contacts';
import type { Services } from '@/platform/services';
import type { Spend } from '../proof';
import { describeTotp, matchingStep, type TotpSetup } from './codes';

/** A working authenticator stays as it is until the new one is confirmed. */
export async function beginTotpSetup(services: Services, account: Account): Promise<TotpSetup> {
  const setup = describeTotp(account.tenant.name, identifierOf(services, account) ?? '');
  const pending = { pendingSecretEncrypted: services.cipher.encrypt(setup.secret) };
  await services.db.totpFactor.upsert({
    where: { userId: account.id },
    create: { ...keyOf(account), ...pending },
    update: pending,
  });
  return setup;
}

export async function judgeTotpSetup(
  services: Services,
  account: Account,
  code: string,
): Promise<{ secret: string; lastUsedStep: number; spend: Spend } | null> {
  const match = await matchSecret(services, account, 'pendingSecretEncrypted', code);
  if (!match) return null;
  const spend: Spend = async ({ db }) => {
    const { count } = await db.totpFactor.updateMany({
      where: { ...keyOf(account), pendingSecretEncrypted: match.stored },
      data: { pendingSecretEncrypted: null },
    });
    return count === 1;
  };
  return { secret: services.cipher.decrypt(match.stored), lastUsedStep: match.step, spend };
}

export async function judgeTotp(services: Services, account: Account, code: string): Promise<Spend | null> {
  const match = await matchSecret(services, account, 'secretEncrypted', code);
  if (!match) return null;
  return async ({ db }) => {
    const { count } = await db.totpFactor.updateMany({
      where: { ...keyOf(account), lastUsedStep: { lt: match.step } },
      data: { lastUsedStep: match.step },
    });
    return count === 1;
  };
}

async function matchSecret(
  { db, cipher, clock }: Services,
  account: Account,
  column: 'secretEncrypted' | 'pendingSecretEncrypted',
  code: string,
): Promise<{ stored: string; step: number } | null> {
  const stored = (await db.totpFactor.findFirst({ where: keyOf(account) }))?.[column];
  if (!stored) return null;
  const step = matchingStep(cipher.decrypt(stored), code, clock.now());
  return step === undefined ? null : { stored, step };
}
