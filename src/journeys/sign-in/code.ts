import { type Account, canSignIn, keyOf, localeOf } from '@/features/accounts/accounts';
import { type Contact, findByContact, parseIdentifier } from '@/features/accounts/contacts';
import { recordEvent } from '@/features/audit/record';
import { mustUseProvider } from '@/features/connections/standing';
import { clearLocks, countGuess, signInCodeLock } from '@/features/factors/lockout';
import { CODE_PROOFS } from '@/features/factors/proof';
import {
  bindCode,
  type CodeSent,
  type CodeSubject,
  deliverCode,
  issueCode,
  judgeCode,
  reserveDelivery,
} from '@/features/factors/sent-codes';
import { codeChannelsOf, codeContactsOf } from '@/features/factors/sign-in-codes';
import { guardAgainstSurge, guardCodeRequest } from '@/features/surges/guard';
import { requireOpenTenant } from '@/features/tenants/tenants';
import type { Tenant } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField, isAppError } from '@/platform/errors';
import { networkOf } from '@/platform/http/network';
import type { Visitor } from '@/platform/http/visitor';
import { type BackgroundWork, enqueue, handle, type Job } from '@/platform/queue/jobs';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { advanceSignIn, type SignInOutcome } from './advance';
import { recordBlocked } from './attempt';

const WRONG_CODES_PER_ADDRESS: Limit = { name: 'sign-in-code-guesses', max: 20, seconds: 300 };

export interface CodeRequest {
  email?: string;
  phone?: string;
  tenant?: string;
}

interface CodeOrder {
  tenantId: string;
  to: Contact;
  code: string;
  origin: Pick<Visitor, 'address' | 'userAgent' | 'acceptLanguage'>;
}

// Six attempts end within the code's ten minutes.
export const signInCodeJob: Job<CodeOrder> = { name: 'sign-in-code', maxAttempts: 6 };

export const signInWork: BackgroundWork = { jobs: [handle(signInCodeJob, answerCodeOrder)] };

/**
 * Every request for a sign-in code passes here. It stores a code for any contact and looks at no account, so
 * neither the reply, its timing nor the limits can tell of one. The job decides whether the code is sent.
 */
export async function requestSignInCode(
  services: Services,
  visitor: Visitor,
  input: CodeRequest,
): Promise<CodeSent> {
  const subject = await subjectOf(services, input);
  await guardCodeRequest(services, visitor, subject);
  const { address, userAgent, acceptLanguage } = visitor;
  const order = {
    tenantId: subject.tenant.id,
    to: subject.to,
    origin: { address, userAgent, acceptLanguage },
  };
  return issueCode(services, visitor, subject, (tx, code) =>
    enqueue(tx, signInCodeJob, { ...order, code }, { priority: -2 }),
  );
}

async function answerCodeOrder(services: Services, { tenantId, to, code, origin }: CodeOrder): Promise<void> {
  const tenant = await services.db.tenant.findUnique({ where: { id: tenantId } });
  const account = tenant && (await holderOf(services, tenant, to));
  if (!account) return;
  const refuse = (reason: string) =>
    recordEvent(services, origin, 'LOGIN_FAILED', keyOf(account), { method: 'code', reason });

  const recipient = codeContactsOf(services, account).find(({ kind }) => kind === to.kind);
  if (!recipient) return refuse('code_not_allowed');
  if (!canSignIn(account)) return refuse('account_disabled');
  if (await mustUseProvider(services, account)) return refuse('provider_required');
  const subject = boundTo(account, { tenant, purpose: 'first_factor', to: recipient });
  try {
    await reserveDelivery(services, subject);
  } catch (error) {
    if (!isAppError(error) || error.appCode === 'UNAVAILABLE') throw error;
    return refuse('code_not_sent');
  }
  await inTransaction(services, async (tx) => {
    if (!(await bindCode(tx, subject, code))) return;
    await deliverCode(tx, subject, code, localeOf(account, origin));
    await recordEvent(tx, origin, 'SIGN_IN_CODE_SENT', keyOf(account), { by: to.kind });
  });
}

/** A contact that was sent nothing has its guesses counted and refused just the same. */
export async function signInWithCode(
  services: Services,
  visitor: Visitor,
  {
    code,
    rememberMe,
    returnPath,
    ...request
  }: CodeRequest & { code: string; rememberMe?: boolean; returnPath?: string },
): Promise<SignInOutcome> {
  const method = 'code';
  const subject = await subjectOf(services, request);
  const { tenant, to } = subject;
  // Wrong guesses lock a contact even when no code was asked for, so they too must cost a flood something.
  const guard = await guardAgainstSurge(services, visitor, { tenant, contact: to });
  const holder = await holderOf(services, tenant, to);
  const about = { tenantId: tenant.id, userId: holder?.id };
  const lock = signInCodeLock(tenant.id, to);

  const { locks } = await services.limits
    .count(WRONG_CODES_PER_ADDRESS, networkOf(visitor))
    .then(() => countGuess(services, lock))
    .catch(async (error) => {
      if (isAppError(error)) await guard.strike();
      return recordBlocked(services, visitor, about, method)(error);
    });
  const spend = await judgeCode(services, holder ? boundTo(holder, subject) : subject, code);
  if (!holder || !spend || !(await spend(services))) {
    await guard.strike();
    const reason = holder ? 'wrong_code' : 'unknown_account';
    await recordEvent(services, visitor, 'LOGIN_FAILED', about, { method, reason });
    if (locks) await recordEvent(services, visitor, 'ACCOUNT_LOCKED', about, { step: CODE_PROOFS[to.kind] });
    throw new AppError('CODE_INVALID', { reason });
  }
  await services.limits.refund(WRONG_CODES_PER_ADDRESS, networkOf(visitor));
  await clearLocks(services, lock);

  const account = to.kind === 'email' ? await withEmailProved(services, holder) : holder;
  return advanceSignIn(services, visitor, {
    account,
    proofs: [CODE_PROOFS[to.kind]],
    method,
    rememberMe,
    returnPath,
  });
}

async function subjectOf(services: Services, input: CodeRequest): Promise<CodeSubject> {
  const tenant = await requireOpenTenant(services, input.tenant);
  const channels = codeChannelsOf(services, tenant);
  if (channels.length === 0) throw new AppError('FORBIDDEN', { message: 'errors.signInCodesOff' });
  const to = parseIdentifier(tenant, input);
  if (!channels.includes(to.kind)) throw invalidField(to.kind, `errors.noSignInCodeBy.${to.kind}`);
  return { tenant, purpose: 'first_factor', to };
}

async function holderOf(services: Services, tenant: Tenant, contact: Contact): Promise<Account | null> {
  const user = await findByContact(services, tenant.id, contact);
  return user && { ...user, tenant };
}

/** A contact is encrypted anew whenever it is set, so one that changes and changes back voids the code too. */
function boundTo(account: Account, subject: CodeSubject): CodeSubject {
  const { kind } = subject.to;
  const stillProved = kind === 'email' || account.phoneVerified;
  const binding = [account.id, account.credentialsVersion, account[`${kind}Encrypted`], stillProved].join();
  return { ...subject, binding };
}

/**
 * Only where the account has no other way in. Whoever made it with someone else's address would otherwise
 * gain what a proved address brings, such as a place in that person's organization.
 */
async function withEmailProved({ db }: Services, account: Account): Promise<Account> {
  if (account.emailVerified) return account;
  const { id, tenantId, emailHash } = account;
  const noOtherWayIn = {
    passwordHash: null,
    phoneVerified: false,
    identities: { none: {} },
    passkeys: { none: {} },
  };
  const { count } = await db.user.updateMany({
    where: { id, tenantId, emailHash, ...noOtherWayIn },
    data: { emailVerified: true },
  });
  return { ...account, emailVerified: count === 1 };
}
