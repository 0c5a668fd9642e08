import { type Account, canSignIn, getAccount, keyOf } from '@/features/accounts/accounts';
import { withPlaces } from '@/features/devices/places';
import { type DeviceSummary, listTrustedDevices } from '@/features/devices/trusted-devices';
import { enrolledFactors } from '@/features/factors/enrolled';
import { allLocksOf, lockedUntil } from '@/features/factors/lockout';
import { undoLinksOf } from '@/features/factors/mailed-links';
import { listSessions, type SessionSummary } from '@/features/sessions/list';
import { isAdmin } from '@/features/tenants/roles';
import type { Locale } from '@/messages/locales';
import type { FactorKind } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';
import { type PersonSummary, summarize } from './summary';

export interface Person extends PersonSummary {
  isYou: boolean;
  canBeImpersonated: boolean;
  hasPassword: boolean;
  hasKycData: boolean;
  /** How many "this wasn't me" links still work. */
  undoLinks: number;
  lockedUntil: Date | null;
  factors: FactorKind[];
  sessions: Array<SessionSummary & { place?: string }>;
  devices: Array<DeviceSummary & { place?: string }>;
}

export async function getPerson(
  services: Services,
  admin: Admin,
  userId: string,
  locale: Locale,
): Promise<Person> {
  const account = await getAccount(services, { tenantId: admin.tenant.id, userId });
  return {
    ...summarize(services, account),
    isYou: userId === admin.session?.userId,
    canBeImpersonated: admin.tenant.impersonation && canSignIn(account) && !isAdmin(account),
    hasPassword: account.passwordHash !== null,
    hasKycData: account.kycDataEncrypted !== null,
    undoLinks: (await undoLinksOf(services, keyOf(account))).length,
    lockedUntil: await lockedUntil(services, allLocksOf(services, account)),
    factors: await enrolledFactors(services, account),
    sessions: withPlaces(services, locale, await listSessions(services, account)),
    devices: withPlaces(services, locale, await listTrustedDevices(services, keyOf(account))),
  };
}

/** Runs `work` in a transaction, on an account of the admin's own tenant. Any other is not found. */
export function withPerson<Result>(
  services: Services,
  { tenant }: Admin,
  userId: string,
  work: (tx: Services, account: Account) => Promise<Result>,
): Promise<Result> {
  return inTransaction(services, async (tx) =>
    work(tx, await getAccount(tx, { tenantId: tenant.id, userId })),
  );
}
