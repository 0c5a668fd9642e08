import type { z } from 'zod';
import { parseEmail } from '@/features/accounts/email';
import { requireOpenTenant } from '@/features/tenants/tenants';
import { DAY, fromNow, MINUTE } from '@/platform/clock';
import { keyedHash } from '@/platform/crypto/tokens';
import { inTransaction } from '@/platform/db/transaction';
import { networkOf } from '@/platform/http/network';
import type { Visitor } from '@/platform/http/visitor';
import { enqueue, type Job } from '@/platform/queue/jobs';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { eligibilityOff, signUpClosed } from '../failures';
import type { guestEligibilityInput } from '../inputs';
import { integrationsOf } from '../integrations/store';
import type { GuestEligibilityReply } from '../replies';
import { findOpenRequest } from './repeats';
import { type RequestKey, recordRequest, writeCase } from './requests';

const REQUESTS_PER_ADDRESS: Limit = { name: 'guest-eligibility', max: 10, seconds: 600 };
// Longer than opening a case can take. It matters only after a crash.
const OPENING_LEASE = 10 * MINUTE;

export const guestCaseJob: Job<RequestKey> = { name: 'guest-eligibility-case', maxAttempts: 100 };

/**
 * Nobody has proved the email, so the request touches no account here or in Salesforce, and sends no mail.
 * It changes no request that is open for the same email and address, and gets that one's reference.
 */
export async function requestAsGuest(
  services: Services,
  visitor: Visitor,
  { tenant: slug, ...form }: z.output<typeof guestEligibilityInput>,
): Promise<GuestEligibilityReply> {
  const tenant = await requireOpenTenant(services, slug);
  if (!tenant.selfSignUp) throw signUpClosed();
  if (!tenant.showsEligibility) throw eligibilityOff();
  const person = { ...form, email: parseEmail(form.email) };
  await services.limits.count(REQUESTS_PER_ADDRESS, networkOf(visitor));
  const day = Math.floor(services.clock.now().getTime() / DAY);
  const repeatKey = keyedHash(services.config, 'guest-eligibility', tenant.id, JSON.stringify([day, person]));
  const key = { tenantId: tenant.id, repeatKey };

  return inTransaction(services, async (tx) => {
    const open = await findOpenRequest(tx, tenant.id, person);
    if (open) return { eligibilityReference: open.reference };
    // A second job could run beside the first, and each would find no case.
    if (!(await tx.db.eligibilityRequest.count({ where: key })))
      await enqueue(tx, guestCaseJob, key, { priority: 1 });
    return { eligibilityReference: await recordRequest(tx, visitor, key, person) };
  });
}

/** A request that a sign-up has taken over has another key, and gets its case from the sign-up. */
export async function openGuestCase(services: Services, { tenantId, repeatKey }: RequestKey): Promise<void> {
  const { db, clock } = services;
  const { salesforce } = await integrationsOf(services, tenantId);
  if (!salesforce) return;
  const [request] = await db.eligibilityRequest.updateManyAndReturn({
    where: { tenantId, repeatKey },
    data: { openingUntil: fromNow(clock, OPENING_LEASE) },
  });
  if (!request) return;
  await writeCase(services, salesforce, request).finally(() =>
    db.eligibilityRequest.updateMany({ where: { tenantId, id: request.id }, data: { openingUntil: null } }),
  );
}
