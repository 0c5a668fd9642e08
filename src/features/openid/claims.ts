import { getAccount } from '@/features/accounts/accounts';
import { phoneOf } from '@/features/accounts/contacts';
import type { Proof } from '@/features/factors/proof';
import type { LiveSession } from '@/features/sessions/live-session';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';

export const CLAIMS_BY_SCOPE: Record<string, string[]> = {
  openid: ['sub', 'tenant', 'roles', 'org_id', 'org_role', 'act', 'sid', 'acr', 'amr', 'auth_time'],
  profile: ['name', 'locale'],
  email: ['email', 'email_verified'],
  phone: ['phone_number', 'phone_number_verified'],
  // Portico keeps no postal address, and does not refuse an app that asks for one.
  address: ['address'],
};

/** The scopes that tell an app something, and so those that a person consents to. */
const TELLING_SCOPES = ['openid', 'profile', 'email', 'phone'] as const;
export type TellingScope = (typeof TELLING_SCOPES)[number];

/** Any token tells who the person is, so `openid` is always among them. */
export function tellingScopesIn(scope: string): TellingScope[] {
  return TELLING_SCOPES.filter((name) => name === 'openid' || scope.split(' ').includes(name));
}

const BASIC = 'basic';
const SECOND_FACTOR = ['mfa', 'http://schemas.openid.net/pape/policies/2007/06/multi-factor'];
export const ACR_VALUES: string[] = [BASIC, ...SECOND_FACTOR];

/** An app that lists `basic` too will settle for it. */
export function wantsSecondFactor(acrValues = ''): boolean {
  const asked = acrValues.split(' ');
  return !asked.includes(BASIC) && SECOND_FACTOR.some((value) => asked.includes(value));
}

/** RFC 8176's names, and two that are in wide use beside them. */
const METHODS: Partial<Record<Proof, string>> = {
  PASSWORD: 'pwd',
  TOTP: 'otp',
  EMAIL: 'otp',
  BACKUP_CODE: 'otp',
  SMS: 'sms',
  MAILED_CODE: 'otp',
  TEXTED_CODE: 'sms',
  PASSKEY: 'pop',
  VERIFIED_PASSKEY: 'pop',
  FEDERATED: 'fed',
};

export interface Authentication {
  at: Date;
  secondFactorProved: boolean;
  acr: string;
  amr: string[];
}

/** How someone signed in. It is read here, so that no other check of a session pays for it. */
export async function authenticationOf(
  { db }: Services,
  { id, tenantId }: LiveSession,
  acrValues = '',
): Promise<Authentication> {
  const row = await db.session.findFirst({ where: { id, tenantId } });
  if (!row) throw new AppError('UNAUTHORIZED');
  const { authenticatedAt, secondFactorProved, proofs } = row;
  const methods = new Set(proofs.flatMap((proof) => METHODS[proof as Proof] ?? []));
  const asked = acrValues.split(' ').find((value) => SECOND_FACTOR.includes(value));
  return {
    at: authenticatedAt,
    secondFactorProved,
    acr: secondFactorProved ? (asked ?? 'mfa') : BASIC,
    amr: secondFactorProved ? [...methods, 'mfa'] : [...methods],
  };
}

/** What an API decides by. */
export function accessClaims({ tenant, user, organization, actor }: LiveSession): Record<string, unknown> {
  return {
    tenant: tenant.slug,
    roles: [user.role],
    ...(organization && { org_id: organization.id, org_role: organization.role }),
    ...(actor && { act: { sub: actor.id } }),
  };
}

/** As they are now. A claim without a value is left out. */
export async function personClaims(
  services: Services,
  session: LiveSession,
  scope: string,
): Promise<Record<string, unknown>> {
  const { name, email, emailVerified } = session.user;
  const account = tellingScopesIn(scope).includes('phone') && (await getAccount(services, session));
  const phone = account && phoneOf(services, account);
  return {
    ...accessClaims(session),
    ...(name && { name }),
    ...(session.locales.account && { locale: session.locales.account }),
    ...(email && { email, email_verified: emailVerified }),
    ...(phone && { phone_number: phone, phone_number_verified: account.phoneVerified }),
  };
}
