import { type Account, canSignIn, keyOf } from '@/features/accounts/accounts';
import { type EventSubject, recordEvent } from '@/features/audit/record';
import { providerStandingOf } from '@/features/connections/standing';
import { enrolledFactors } from '@/features/factors/enrolled';
import { CODE_PROOFS, type Proof } from '@/features/factors/proof';
import { isAdmin } from '@/features/tenants/roles';
import { type Terms, termsOwedBy } from '@/features/terms/acceptances';
import { AppError, isAppError } from '@/platform/errors';
import { networkOf } from '@/platform/http/network';
import type { Visitor } from '@/platform/http/visitor';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { decide, provesSecondFactor, type Wanting } from './gate';

export type SignInMethod =
  | 'password'
  | 'passkey'
  | 'code'
  | 'connection'
  | 'token_api'
  | 'get_started_handoff'
  | 'sign_up'
  | 'password_reset'
  | 'invitation';

/** A sign-in on its way to the gate. */
export interface Attempt {
  /** As read before the proofs were judged, so that a change of credentials since then voids the attempt. */
  account: Account;
  proofs: Proof[];
  method: SignInMethod;
  rememberMe?: boolean;
  trustDevice?: boolean;
  returnPath?: string;
  /** For the token API: the one host that is to accept the access tokens. */
  audience?: string;
  /** The connection behind a `FEDERATED` proof. */
  connectionId?: string;
  /** As a provider reports it. An attempt that waits for a further step does not keep it. */
  authenticatedAt?: Date;
  /** The version of the terms that the person has accepted on the way. */
  acceptedTerms?: string;
}

/** What the session of an attempt that has passed is to be given. */
interface Passed {
  kind: 'signedIn';
  secondFactorProved: boolean;
  organizationId?: string | null;
  /** Only an account that an organization manages can join one by signing in. */
  managed: boolean;
  /** Accepted in this attempt, and not yet recorded. */
  newlyAccepted?: Terms;
}

/** A mailbox or phone is easier to borrow than a password, so such a sign-in neither uses nor earns device trust. */
export function beganWithCode({ proofs }: Attempt): boolean {
  return Object.values(CODE_PROOFS).some((proof) => proofs.includes(proof));
}

// Refusals that cost the sender nothing must not be a way to flood the audit trail.
const RECORDED_BLOCKS: Limit = { name: 'recorded-blocks', max: 100, seconds: 300 };

const DENIALS = {
  account_disabled: 'ACCOUNT_DISABLED',
  password_temporary: 'PASSWORD_CHANGE_REQUIRED',
  provider_required: 'PROVIDER_REQUIRED',
  phone_is_second_step: 'FORBIDDEN',
  no_first_factor: 'INVALID_CREDENTIALS',
  not_impersonable: 'FORBIDDEN',
} as const;

/** Asks the gate, with the account's factors and provider as they are now. A denial is audited and thrown. */
export async function consultGate(
  services: Services,
  visitor: Visitor,
  { account, proofs, method, connectionId, acceptedTerms }: Attempt,
): Promise<Wanting | Passed> {
  const factors = await enrolledFactors(services, account);
  const { managed, required, connection } = await providerStandingOf(services, account, connectionId);
  const owed = await termsOwedBy(services, account);
  const input = {
    proofs,
    account: {
      canSignIn: canSignIn(account),
      isAdmin: isAdmin(account),
      owesTerms: owed && owed.version !== acceptedTerms,
      passwordTemporary: account.passwordTemporary,
      hasEmail: account.emailEncrypted !== null,
      factors,
      providerRequired: required,
    },
    provider: connection && {
      ofOrganization: connection.organizationId !== null,
      trustedForSecondFactor: connection.trustSecondFactor,
    },
    policy: account.tenant,
  };
  const decision = decide(input);
  if (decision.kind === 'signedIn')
    return {
      ...decision,
      secondFactorProved: provesSecondFactor(input),
      organizationId: connection?.organizationId,
      managed,
      newlyAccepted: owed,
    };
  if (decision.kind !== 'denied') return decision;
  const { reason } = decision;
  await recordEvent(services, visitor, 'LOGIN_FAILED', keyOf(account), { method, reason });
  const message = reason === 'phone_is_second_step' ? 'errors.phoneIsSecondStep' : undefined;
  throw new AppError(DENIALS[reason], { reason, message });
}

/** A `catch` handler that audits an attempt turned away before its guess was judged, and throws on. */
export function recordBlocked(
  services: Services,
  visitor: Visitor,
  subject: EventSubject,
  method: SignInMethod,
): (error: unknown) => Promise<never> {
  return async (error) => {
    if (isAppError(error)) {
      const recordable = await services.limits.count(RECORDED_BLOCKS, networkOf(visitor)).then(
        () => true,
        () => false,
      );
      const reason = error.appCode.toLowerCase();
      if (recordable) await recordEvent(services, visitor, 'LOGIN_FAILED', subject, { method, reason });
    }
    throw error;
  };
}
