import { type Account, canSignIn, keyOf } from '@/features/accounts/accounts';
import { homePathOf, proxyAppsOf } from '@/features/apps/launcher';
import { recordEvent } from '@/features/audit/record';
import { noteDevice } from '@/features/devices/known-devices';
import { type DeviceTrust, trustDevice } from '@/features/devices/trusted-devices';
import { servingDomainOf } from '@/features/domains/serving';
import { announceNewDevice } from '@/features/factors/new-device-notice';
import { isDueForOffer } from '@/features/factors/passkeys/offer';
import { joinAutomatically } from '@/features/organizations/joining';
import type { LiveSession } from '@/features/sessions/live-session';
import { endReplacedSession } from '@/features/sessions/replaced';
import { startImpersonatedSession, startSession } from '@/features/sessions/start';
import { learnHabits } from '@/features/signals/habits';
import { isAdmin } from '@/features/tenants/roles';
import { recordAcceptance } from '@/features/terms/acceptances';
import { destinationOf } from '@/journeys/handoff/destination';
import type { Session } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { type Attempt, beganWithCode, consultGate } from './attempt';
import { decide, type Wanting } from './gate';

export interface SignedIn {
  kind: 'signedIn';
  account: Account;
  session: Session;
  redirectTo: string;
  browserId: string;
  trust?: DeviceTrust;
  offerPasskey?: boolean;
}

/**
 * The only way to a session: it asks the gate itself, and returns what is still wanted if that says no.
 * `consume` commits with the session.
 */
export async function passGate(
  services: Services,
  visitor: Visitor,
  attempt: Attempt,
  consume?: (tx: Services) => Promise<void>,
): Promise<SignedIn | Wanting> {
  const decision = await consultGate(services, visitor, attempt);
  if (decision.kind !== 'signedIn') return decision;
  const { account, proofs, method, connectionId } = attempt;
  const key = keyOf(account);
  const { secondFactorProved, organizationId, newlyAccepted } = decision;
  if (decision.managed) await joinAutomatically(services, visitor, account);

  return inTransaction(services, async (tx) => {
    await consume?.(tx);
    const session = await startSession(tx, visitor, account, {
      ...attempt,
      secondFactorProved,
      organizationId,
    });
    if (!session) throw accountChanged();
    if (newlyAccepted) await recordAcceptance(tx, visitor, key, newlyAccepted);
    if (method !== 'token_api') await endReplacedSession(tx, visitor, key);
    // Trust is earned by a second proof of Portico's own: never by a password, a provider or trust itself.
    const earnedTrust =
      proofs.some((proof) => proof !== 'PASSWORD' && proof !== 'FEDERATED') &&
      !proofs.includes('TRUSTED_DEVICE');
    const wantsTrust = attempt.trustDevice && account.tenant.deviceTrust && !beganWithCode(attempt);
    const trust = wantsTrust && earnedTrust ? await trustDevice(tx, visitor, account) : undefined;

    const { isNew, browserId } = await noteDevice(tx, visitor, key);
    if (isNew && account.lastSignInAt) await announceNewDevice(tx, visitor, account, session.id);
    await recordEvent(tx, visitor, 'LOGIN_SUCCESS', key, {
      method,
      proofs,
      sessionId: session.id,
      ...(connectionId && { connectionId }),
      ...(await learnHabits(tx, visitor, account)),
    });

    const domain = await servingDomainOf(tx, account.tenantId);
    const proxyApps = attempt.returnPath ? await proxyAppsOf(tx, account.tenantId) : [];
    const returnPath = attempt.returnPath || (await homePathOf(tx, account.tenantId, account));
    const redirectTo = destinationOf(
      tx.config,
      { user: account, tenant: account.tenant, domain, proxyApps },
      returnPath,
    );
    const typedPassword = method === 'password' || method === 'get_started_handoff';
    const offerPasskey = typedPassword && (await isDueForOffer(tx, account));
    return { kind: 'signedIn', account, session, redirectTo, browserId, trust, offerPasskey };
  });
}

/** For an attempt that has just given what the gate wanted. */
export async function admit(services: Services, visitor: Visitor, attempt: Attempt): Promise<SignedIn> {
  const outcome = await passGate(services, visitor, attempt);
  if (outcome.kind !== 'signedIn') throw accountChanged();
  return outcome;
}

/** Null if the gate refuses. It is not the person's own sign-in, so it notes no device and mails nobody. */
export async function admitImpersonator(
  tx: Services,
  visitor: Visitor,
  account: Account,
  admin: LiveSession,
): Promise<Session | null> {
  const { kind } = decide({
    proofs: ['IMPERSONATION'],
    account: { canSignIn: canSignIn(account), isAdmin: isAdmin(account), hasEmail: false, factors: [] },
    policy: account.tenant,
  });
  return kind === 'signedIn' ? startImpersonatedSession(tx, visitor, account, admin) : null;
}

function accountChanged(): AppError {
  return new AppError('TEMP_TOKEN_INVALID', { reason: 'account_changed' });
}
