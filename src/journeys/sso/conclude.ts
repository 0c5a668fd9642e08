import { type Account, canSignIn, getAccount, isUnacceptedAdmin, keyOf } from '@/features/accounts/accounts';
import { actingAs, recordEvent } from '@/features/audit/record';
import { noteAttempt } from '@/features/connections/attempts';
import { groupRolesOf, roleByGroups } from '@/features/connections/group-roles';
import { findIdentity } from '@/features/connections/identities';
import { Stopped, troubleOf } from '@/features/connections/problems';
import { providerStandingOf } from '@/features/connections/standing';
import { honourTrust, recognizeDevice } from '@/features/devices/trusted-devices';
import { enrolledFactors } from '@/features/factors/enrolled';
import { authenticate } from '@/features/sessions/authenticate';
import type { ProviderIdentity } from '@/integrations/identity-providers/types';
import { namesOf } from '@/journeys/get-started/sign-up/names';
import { destinationOf } from '@/journeys/handoff/destination';
import { markBrowser } from '@/journeys/handoff/nonce';
import { type Caller, changeOwn } from '@/journeys/self-service/caller';
import { markConfirmed } from '@/journeys/self-service/password';
import { advanceSignIn } from '@/journeys/sign-in/advance';
import { replySignedIn } from '@/journeys/sign-in/browser-reply';
import type { Connection } from '@/platform/db/models';
import { isAppError } from '@/platform/errors';
import { withQuery } from '@/platform/http/urls';
import type { Services } from '@/platform/services';
import type { Visit } from './begin';
import { type Answer, type Errand, saveFlow, type Trip } from './flows';
import { settleMembership } from './membership';
import { CONFIRMED_PATH, SECOND_STEP_PATH } from './paths';
import { asStopped, identityOf, recognize, vouchedEmail } from './recognize';
import { turnBack } from './turn-back';

type Conclusion = (services: Services, visit: Visit, trip: Trip, person: ProviderIdentity) => Promise<string>;

const CONCLUSIONS: Record<Errand['purpose'], Conclusion> = { signIn, link, confirm, test };

/** Does what the trip was for, in the browser that began it. Returns where that browser goes. */
export async function conclude(
  services: Services,
  visit: Visit,
  trip: Trip,
  answer: Answer,
): Promise<string> {
  const { visitor, connection } = visit;
  if (trip.lang) visitor.acceptLanguage = trip.lang;
  if ('problem' in answer) return turnBack(services, visitor, connection, trip, answer);
  try {
    if (trip.trustVersion !== connection.trustVersion) throw new Stopped('lapsed');
    if (!connection.enabled && trip.purpose !== 'test') throw new Stopped('turned_off');
    return await CONCLUSIONS[trip.purpose](services, visit, trip, answer.identity);
  } catch (error) {
    const trouble = troubleOf(isAppError(error) ? asStopped(error) : error);
    return turnBack(services, visitor, connection, trip, { ...trouble, email: answer.identity.email });
  }
}

async function signIn(
  services: Services,
  visit: Visit,
  trip: Trip,
  person: ProviderIdentity,
): Promise<string> {
  const { visitor, headers, connection } = visit;
  const account = await recognize(services, visit, person);
  await assertSpeaksFor(services, visit, account);
  const needsFactor = trip.fresh && !person.authenticatedAt && account.lastSignInAt !== null;
  if (needsFactor) await assertFactorFollows(services, connection, account);
  await settleMembership(services, visitor, connection, account, person.groups);
  await services.db.identity.updateMany({
    where: { ...keyOf(account), connectionId: connection.id },
    data: { lastUsedAt: services.clock.now() },
  });

  const device = !needsFactor && (await recognizeDevice(services, visitor, account, undefined));
  const trusted = device && (await honourTrust(services, visitor, account, device));
  const outcome = await advanceSignIn(services, visitor, {
    account,
    proofs: trusted ? ['FEDERATED', 'TRUSTED_DEVICE'] : ['FEDERATED'],
    method: 'connection',
    connectionId: connection.id,
    returnPath: trip.returnPath,
    authenticatedAt: authenticationTime(services, trip, person),
  });
  if (outcome.kind === 'signedIn') return (await replySignedIn(services, headers, outcome)).redirectTo;

  const { purpose, returnPath, lang, fresh, trustVersion } = trip;
  const nonceHash = markBrowser(services.config, visitor, headers);
  const waiting = { purpose, returnPath, lang, fresh, trustVersion, nonceHash, challenge: outcome.challenge };
  const step = await saveFlow(services, connection, 'challenged', waiting);
  return withQuery(SECOND_STEP_PATH, { tenant: connection.tenant.slug, step, lang });
}

/** The gate would refuse the same, but only after a membership had changed, and in no words for the log. */
async function assertSpeaksFor(services: Services, visit: Visit, account: Account): Promise<void> {
  const { required, connection } = await providerStandingOf(services, account, visit.connection.id);
  if (!canSignIn(account)) throw new Stopped('account_disabled', account.id);
  if (isUnacceptedAdmin(account)) throw new Stopped('admin_account', account.id);
  if (!connection) throw new Stopped('not_managed', account.id);
  if (required && !connection.organizationId) throw new Stopped('provider_required', account.id);
}

async function callerOf(services: Services, { visitor }: Visit, trip: Trip): Promise<Caller> {
  const session = await authenticate(services, visitor);
  if (!session || session.id !== trip.sessionId) throw new Stopped('lapsed');
  return { visitor, session, account: await getAccount(services, session) };
}

async function link(services: Services, visit: Visit, trip: Trip, person: ProviderIdentity): Promise<string> {
  const caller = await callerOf(services, visit, trip);
  await changeOwn(services, caller, { kind: 'link', identity: identityOf(visit.connection, person) });
  return trip.returnPath
    ? destinationOf(services.config, caller.session, trip.returnPath)
    : '/account#identities';
}

async function confirm(
  services: Services,
  visit: Visit,
  trip: Trip,
  person: ProviderIdentity,
): Promise<string> {
  const caller = await callerOf(services, visit, trip);
  const { account } = caller;
  const { id: connectionId, tenantId } = visit.connection;
  const identity = await findIdentity(services, { tenantId, connectionId }, person.subject);
  if (identity?.userId !== account.id) throw new Stopped('other_person', account.id);
  await assertSpeaksFor(services, visit, account);
  if (!person.authenticatedAt) throw new Stopped('cannot_confirm', account.id);
  await markConfirmed(services, caller);
  return CONFIRMED_PATH;
}

/** It signs nobody in, and makes no account or link. */
async function test(services: Services, visit: Visit, trip: Trip, person: ProviderIdentity): Promise<string> {
  const { visitor, connection } = visit;
  const { id, tenantId, organizationId, trustVersion } = connection;
  const { account } = await callerOf(services, visit, trip);
  const { subject, email, groups, attributes } = person;
  const { problem } = await vouchedEmail(services, connection, person).then(
    () => ({ problem: undefined }),
    troubleOf,
  );
  const arrived = {
    subject,
    email,
    name: namesOf(person, '').name || undefined,
    groups: groups === 'unknown' ? null : groups,
    role: organizationId ? roleByGroups(groupRolesOf(connection), groups) : undefined,
    attributes,
  };
  await noteAttempt(services, connection, { during: 'test', problem, arrived, userId: account.id });
  if (!problem) {
    const data = { testedAt: services.clock.now() };
    await services.db.connection.updateMany({ where: { id, tenantId, trustVersion }, data });
  }
  const origin = actingAs(visitor, `user:${account.id}`);
  await recordEvent(
    services,
    origin,
    'CONNECTION_TESTED',
    { tenantId },
    { connectionId: id, passed: !problem },
  );
  return `${trip.returnPath}#test`;
}

/** When a sign-in counts as made, since a provider may have let the person through on an old session. */
function authenticationTime(
  { clock }: Services,
  { fresh }: Errand,
  { authenticatedAt }: ProviderIdentity,
): Date | undefined {
  if (!authenticatedAt) return undefined;
  // A fresh one has been checked, and a provider's slow clock must not date it before the request for it.
  return fresh ? clock.now() : new Date(Math.min(Math.max(authenticatedAt, 0), +clock.now()));
}

/** Where a provider cannot show a fresh sign-in, only a second factor of Portico's own can. */
async function assertFactorFollows(
  services: Services,
  { trustSecondFactor }: Connection,
  account: Account,
): Promise<void> {
  if (trustSecondFactor || !(await enrolledFactors(services, account)).length)
    throw new Stopped('cannot_confirm', account.id);
}
