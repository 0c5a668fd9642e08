import { randomBytes, randomInt } from 'node:crypto';
import { generateSecret, generateSync } from 'otplib';
import { type Account, createAccount, type NewAccount } from '@/features/accounts/accounts';
import { OPERATOR } from '@/features/audit/record';
import { installTotp } from '@/features/credentials/writes/factors';
import { replaceBackupCodes } from '@/features/credentials/writes/stand-ins';
import { addDomain, registerDomain } from '@/features/domains/register';
import { createTenant } from '@/features/tenants/tenants';
import type { Prisma, Tenant } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';

export const PASSWORD = 'correct horse battery';

/** The code in a mail or a text message. */
export const SENT_CODE: RegExp = /(?<![\w-])(\d{6})(?![\w-])/;

export const unique = (prefix: string): string => `${prefix}-${randomBytes(5).toString('hex')}`;
export const uniquePhone = (): string => `+8490${String(randomInt(10_000_000)).padStart(7, '0')}`;

export type TestTenant = Tenant & { hostname: string };
export type TenantOptions = Prisma.TenantUpdateManyMutationInput & { withDomain?: boolean };

/** A tenant in region VN. `hostname` is its active domain if `withDomain` is set, and unregistered otherwise. */
export async function makeTenant(
  services: Services,
  { withDomain, ...data }: TenantOptions = {},
): Promise<TestTenant> {
  const { id, slug } = await createTenant(services, {
    slug: unique('tenant'),
    name: 'Acme',
    phoneRegion: 'VN',
  });
  const hostname = `portal.${slug}.localhost`;
  if (withDomain) await registerDomain(services, OPERATOR, id, hostname);
  return { ...(await services.db.tenant.update({ where: { id }, data })), hostname };
}

/** Adds an active domain beside the tenant's others, and returns its host name. */
export async function makeDomain(
  services: Services,
  tenant: Tenant,
  label = unique('more'),
): Promise<string> {
  return (await addDomain(services, OPERATOR, tenant.id, `${label}.${tenant.slug}.localhost`)).hostname;
}

/** Gives an organization a proved email domain, which is under `localhost` and so needs no DNS. */
export async function makeEmailDomain(
  { db, clock }: Services,
  key: { tenantId: string; organizationId: string },
): Promise<string> {
  const [domain, now] = [`${unique('corp')}.localhost`, clock.now()];
  const proved = { status: 'verified', proofToken: 'proof', lastCheckedAt: now, lastProvedAt: now } as const;
  await db.emailDomain.create({ data: { ...key, ...proved, domain, createdAt: now } });
  return domain;
}

export interface TestUser {
  id: string;
  account: Account;
  email: string;
  password: string;
  /** The input of `auth.login`. */
  login: { email: string; password: string; tenant: string };
  totpSecret: string;
  backupCodes: string[];
}

export type UserOptions = NewAccount & { password?: string; withTotp?: boolean };

export async function makeUser(
  services: Services,
  tenant: Tenant,
  options: UserOptions = {},
): Promise<TestUser> {
  const { password = PASSWORD, withTotp, email = `${unique('user')}@example.com`, ...rest } = options;
  const passwordHash = await services.hashing.run((hasher) => hasher.hash(password));
  const details = { email, name: 'Test User', passwordHash, emailVerified: true, ...rest };
  const account = await createAccount(services, tenant, details, OPERATOR);
  const totpSecret = generateSecret();
  if (withTotp) await installTotp(services, account, totpSecret);
  const backupCodes = withTotp ? await inTransaction(services, (tx) => replaceBackupCodes(tx, account)) : [];
  const login = { email, password, tenant: tenant.slug };
  return { id: account.id, account, email, password, login, totpSecret, backupCodes };
}

/** Each step works once, so a second sign-in within 30 seconds needs `stepsAhead` 1. */
export function totpCode(secret: string, stepsAhead = 0): string {
  return generateSync({ secret, epoch: Math.floor(Date.now() / 1000) + 30 * stepsAhead });
}

/** Six digits that no step near now has. */
export function wrongTotpCode(secret: string): string {
  const near = [-2, -1, 0, 1, 2].map((step) => totpCode(secret, step));
  return (
    ['111111', '222222', '333333', '444444', '555555', '666666'].find((code) => !near.includes(code)) ?? ''
  );
}
