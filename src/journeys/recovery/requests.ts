import { type Account, canSignIn, isUnacceptedAdmin, localeOf } from '@/features/accounts/accounts';
import {
  type Contact,
  contactKey,
  emailOf,
  findByContact,
  matchingContact,
} from '@/features/accounts/contacts';
import { parseEmail } from '@/features/accounts/email';
import { parseEnrolledPhone } from '@/features/accounts/phone';
import { mustUseProvider } from '@/features/connections/standing';
import { servingDomainOf, vanityOrigin } from '@/features/domains/serving';
import { sendMail } from '@/features/messaging/send-mail';
import { guardCodeRequest } from '@/features/surges/guard';
import { isAdmin } from '@/features/tenants/roles';
import { getTenant, requireOpenTenant } from '@/features/tenants/tenants';
import { entrancePath } from '@/journeys/handoff/paths';
import type { Tenant } from '@/platform/db/models';
import { isAppError } from '@/platform/errors';
import { networkOf } from '@/platform/http/network';
import { safeReturnPath } from '@/platform/http/return-path';
import { canonicalLink } from '@/platform/http/urls';
import type { Visitor } from '@/platform/http/visitor';
import { enqueue, type Job } from '@/platform/queue/jobs';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { resetPhoneOf } from './open-link';
import { sendPasswordReset, textPasswordReset } from './send-links';

const PER_ADDRESS: Limit = { name: 'recovery-address', max: 20, seconds: 600 };
const PER_RECIPIENT: Limit = { name: 'recovery-recipient', max: 5, seconds: 900 };
const MAX_PORTALS = 50;

interface MailRequest {
  email: string;
  origin: Pick<Visitor, 'address' | 'userAgent' | 'acceptLanguage'>;
}

type ResetRequest = MailRequest & { tenantId: string; returnPath?: string };
type TextRequest = Omit<ResetRequest, 'email'> & { phone: string };

// The look-ups happen in these jobs, so that a request does the same work for a known and an unknown address.
export const resetRequestJob: Job<ResetRequest> = { name: 'password-reset-request', maxAttempts: 10 };
export const textRequestJob: Job<TextRequest> = { name: 'password-reset-text-request', maxAttempts: 6 };
export const findPortalsJob: Job<MailRequest> = { name: 'find-portals', maxAttempts: 10 };

async function admitRequest(
  services: Services,
  visitor: Visitor,
  recipient: Contact,
  tenant?: Tenant,
): Promise<MailRequest['origin']> {
  const { limits } = services;
  if (tenant) await guardCodeRequest(services, visitor, { tenant, to: recipient });
  await limits.count(PER_ADDRESS, networkOf(visitor));
  await limits.count(PER_RECIPIENT, `${tenant?.id ?? 'portals'}:${contactKey(recipient)}`);
  const { address, userAgent, acceptLanguage } = visitor;
  return { address, userAgent, acceptLanguage };
}

export async function requestPasswordReset(
  services: Services,
  visitor: Visitor,
  input: { email: string; tenant?: string; returnPath?: string },
): Promise<void> {
  const tenant = await requireOpenTenant(services, input.tenant);
  const email = parseEmail(input.email);
  const origin = await admitRequest(services, visitor, { kind: 'email', value: email }, tenant);
  await enqueue(services, resetRequestJob, {
    email,
    origin,
    tenantId: tenant.id,
    returnPath: safeReturnPath(input.returnPath),
  });
}

export async function answerResetRequest(services: Services, request: ResetRequest): Promise<void> {
  const { tenantId, email, origin, returnPath } = request;
  const account = await findResettable(services, tenantId, { kind: 'email', value: email });
  if (!account) return;
  if (!(await mustUseProvider(services, account)))
    return sendPasswordReset(services, origin, account, returnPath);
  const link = canonicalLink(services.config, entrancePath(true, returnPath, account.tenant.slug));
  const locale = localeOf(account, origin);
  await sendMail(services, {
    tenantId,
    to: emailOf(services, account) ?? email,
    locale,
    kind: 'useProvider',
    values: { link },
  });
}

export async function requestResetBySms(
  services: Services,
  visitor: Visitor,
  input: { phone: string; tenant?: string; returnPath?: string },
): Promise<void> {
  const tenant = await requireOpenTenant(services, input.tenant);
  const phone = parseEnrolledPhone(input.phone, tenant);
  const origin = await admitRequest(services, visitor, { kind: 'phone', value: phone }, tenant);
  await enqueue(services, textRequestJob, {
    phone,
    origin,
    tenantId: tenant.id,
    returnPath: safeReturnPath(input.returnPath),
  });
}

export async function answerTextRequest(services: Services, request: TextRequest): Promise<void> {
  const { tenantId, phone, origin, returnPath } = request;
  const account = await findResettable(services, tenantId, { kind: 'phone', value: phone });
  if (!account || !resetPhoneOf(services, account) || (await mustUseProvider(services, account))) return;
  try {
    await textPasswordReset(services, origin, account, returnPath);
  } catch (error) {
    if (!isAppError(error) || error.appCode === 'UNAVAILABLE') throw error;
    services.log.warn({ tenantId, code: error.appCode }, 'the limits on SMS refused a password reset');
  }
}

async function findResettable(
  services: Services,
  tenantId: string,
  contact: Contact,
): Promise<Account | null> {
  const user = await findByContact(services, tenantId, contact);
  const account = user && { ...user, tenant: await getTenant(services, tenantId) };
  return account && canSignIn(account) && !isUnacceptedAdmin(account) ? account : null;
}

export async function requestPortalList(services: Services, visitor: Visitor, typed: string): Promise<void> {
  const email = parseEmail(typed);
  await enqueue(services, findPortalsJob, {
    email,
    origin: await admitRequest(services, visitor, { kind: 'email', value: email }),
  });
}

/** The one query that crosses tenants. Its answer goes only to the address itself. */
export async function answerPortalRequest(services: Services, { email, origin }: MailRequest): Promise<void> {
  const { db, config } = services;
  const accounts = await db.user.findMany({
    where: {
      ...matchingContact(services, { kind: 'email', value: email }),
      active: true,
      tenant: { suspendedAt: null },
    },
    include: { tenant: true },
    orderBy: { createdAt: 'asc' },
    take: MAX_PORTALS,
  });
  const [first] = accounts;
  if (!first) return;
  const entries: string[] = [];
  for (const account of accounts) {
    const { id, name, slug } = account.tenant;
    const domain = !isAdmin(account) && (await servingDomainOf(services, id));
    const url = domain
      ? vanityOrigin(config, domain)
      : canonicalLink(config, entrancePath(true, undefined, slug));
    entries.push(`${name}\n${url}`);
  }
  const values = { portals: entries.join('\n\n') };
  await sendMail(services, {
    tenantId: null,
    to: email,
    locale: localeOf(first, origin),
    kind: 'findPortal',
    values,
  });
}
