import { z } from 'zod';
import { type Account, canSignIn, getAccount, keyOf, lockAccount } from '@/features/accounts/accounts';
import { homePathOf } from '@/features/apps/launcher';
import { recordEvent } from '@/features/audit/record';
import { setSessionCookie } from '@/features/sessions/mint';
import type { Admin } from '@/journeys/admin/admin';
import { destinationOf } from '@/journeys/handoff/destination';
import { admitImpersonator } from '@/journeys/sign-in/admit';
import type { MessageKey } from '@/messages/translate';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Visitor } from '@/platform/http/visitor';
import { accountIdInput, lineInput } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import { withoutContacts } from '@/platform/without-contacts';

export const impersonationInput = z.object({ userId: accountIdInput, reason: lineInput(200) });

/** Lets an admin's browser see the portal as a customer. The admin's own cookie and session stay as they are. */
export async function startImpersonation(
  services: Services,
  visitor: Visitor,
  headers: Headers,
  { tenant, session: own, origin }: Admin,
  { userId, reason }: z.output<typeof impersonationInput>,
): Promise<{ redirectTo: string; expiresAt: Date }> {
  if (!own || own.app) throw new AppError('FORBIDDEN', { message: 'errors.impersonation.browserOnly' });
  // Version 0.1 would take the session for the customer's own.
  await refuseWhileOlderRuns(services, '0.2.0');

  const grant = await inTransaction(services, async (tx) => {
    const key = { tenantId: tenant.id, userId };
    // A change to the account either sees this session or is seen by the gate.
    await lockAccount(tx, key);
    const account = await getAccount(tx, key);
    const session = await admitImpersonator(tx, visitor, account, own);
    if (!session) throw new AppError('FORBIDDEN', { message: explainRefusal(account) });
    const details = { sessionId: session.id, actorId: own.userId };
    // The row outlives the customer's account, and nothing can be erased from its details.
    const justification = withoutContacts(reason);
    await recordEvent(tx, origin, 'IMPERSONATION_STARTED', keyOf(account), details, { justification });
    return { account, session };
  });
  await setSessionCookie(services, headers, grant);
  const home = await homePathOf(services, tenant.id, grant.account);
  const redirectTo = destinationOf(services.config, { user: grant.account, domain: own.domain }, home);
  return { redirectTo, expiresAt: grant.session.expiresAt };
}

function explainRefusal(account: Account): MessageKey {
  if (!account.tenant.impersonation) return 'errors.impersonation.off';
  return canSignIn(account) ? 'errors.impersonation.admin' : 'errors.impersonation.disabled';
}
