import type { PublicKeyCredentialCreationOptionsJSON } from '@simplewebauthn/server';
import { type Account, keyOf } from '@/features/accounts/accounts';
import { parseContact } from '@/features/accounts/contacts';
import type { AuditAction } from '@/features/audit/actions';
import { recordEvent } from '@/features/audit/record';
import { describeDevice } from '@/features/devices/describe';
import { revokeAllTrustedDevices } from '@/features/devices/trusted-devices';
import type { FactorKind } from '@/platform/db/models';
import { type AppCode, AppError } from '@/platform/errors';
import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { countBackupCodes, replaceBackupCodes } from './backup-codes';
import { judgeContactChange, sendContactCode } from './contact-change';
import { enrollableFactors, enrolledFactors } from './enrolled';
import { announceChange } from './notices';
import type { Attestation } from './passkeys/credentials';
import { beginPasskeySetup, judgePasskeySetup } from './passkeys/registration';
import type { Spend } from './proof';
import type { CodeSent } from './sent-codes';
import type { TotpSetup } from './totp/codes';
import { beginTotpSetup, judgeTotpSetup } from './totp/totp';

export type EnrolmentRequest = { factor: 'TOTP' } | { factor: 'PASSKEY' } | { factor: 'SMS'; phone: string };

export type EnrolmentPrompt =
  | ({ factor: 'TOTP' } & TotpSetup)
  | { factor: 'PASSKEY'; options: PublicKeyCredentialCreationOptionsJSON }
  | ({ factor: 'SMS' } & CodeSent);

export type EnrolmentAnswer =
  | { factor: 'TOTP'; code: string }
  | { factor: 'PASSKEY'; credential: Attestation; name?: string }
  | { factor: 'SMS'; phone: string; code: string };

/** Adds the factor in the caller's transaction. Returns new backup codes, or none if the old ones stand. */
export type Enrol = (tx: Services) => Promise<string[]>;

const WRONG_ANSWER: Record<FactorKind, [refusal: AppCode, recorded: AuditAction]> = {
  TOTP: ['TOTP_INVALID', 'TOTP_VERIFICATION_FAILED'],
  PASSKEY: ['PASSKEY_INVALID', 'PASSKEY_VERIFICATION_FAILED'],
  SMS: ['CODE_INVALID', 'CODE_VERIFICATION_FAILED'],
};

export function beginEnrolment<Request extends EnrolmentRequest>(
  services: Services,
  visitor: Visitor,
  account: Account,
  request: Request,
): Promise<Extract<EnrolmentPrompt, { factor: Request['factor'] }>>;
export async function beginEnrolment(
  services: Services,
  visitor: Visitor,
  account: Account,
  request: EnrolmentRequest,
): Promise<EnrolmentPrompt> {
  assertEnrollable(services, account, request.factor);
  switch (request.factor) {
    case 'TOTP':
      return { factor: 'TOTP', ...(await beginTotpSetup(services, account)) };
    case 'PASSKEY':
      return { factor: 'PASSKEY', options: await beginPasskeySetup(services, account) };
    case 'SMS': {
      const phone = parseContact(account.tenant, request);
      return { factor: 'SMS', ...(await sendContactCode(services, visitor, account, phone)) };
    }
  }
}

export async function judgeEnrolment(
  services: Services,
  visitor: Visitor,
  account: Account,
  answer: EnrolmentAnswer,
): Promise<Enrol> {
  const { factor } = answer;
  assertEnrollable(services, account, factor);
  const spend = await judge(services, visitor, account, answer);
  const [refusal, failureAction] = WRONG_ANSWER[factor];
  if (!spend) {
    await recordEvent(services, visitor, failureAction, keyOf(account), {
      step: 'enrolment',
      reason: 'wrong',
    });
    throw new AppError(refusal);
  }

  return async (tx) => {
    const isFirst = (await enrolledFactors(tx, account)).length === 0;
    if (!(await spend(tx))) throw new AppError(refusal);
    // Trust that an emailed code earned must not stand in for a stronger factor.
    if (isFirst) await revokeAllTrustedDevices(tx, visitor, keyOf(account));
    await announceChange(tx, visitor, account, 'FACTOR_ADDED', { factor });
    const keepsCodes = factor !== 'TOTP' && (await countBackupCodes(tx, account)) > 0;
    return keepsCodes ? [] : replaceBackupCodes(tx, account);
  };
}

function judge(
  services: Services,
  visitor: Visitor,
  account: Account,
  answer: EnrolmentAnswer,
): Promise<Spend | null> {
  switch (answer.factor) {
    case 'TOTP':
      return judgeTotpSetup(services, account, answer.code);
    case 'PASSKEY':
      return judgePasskeySetup(
        services,
        account,
        answer.credential,
        answer.name ?? describeDevice(visitor).name,
      );
    case 'SMS': {
      const contact = parseContact(account.tenant, answer);
      return judgeContactChange(services, visitor, account, { contact, code: answer.code, smsFactor: true });
    }
  }
}

function assertEnrollable(services: Services, { tenant }: Account, factor: FactorKind): void {
  if (!enrollableFactors(services, tenant).includes(factor)) {
    throw new AppError('FORBIDDEN', { message: 'errors.factorNotAllowed' });
  }
}
