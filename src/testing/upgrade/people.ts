import { type TestTenant, type TestUser, totpCode, uniquePhone } from '../harness/fixtures';
import type { Harness } from '../harness/harness';
import { Authenticator, type SavedPasskey } from '../stand-ins/authenticator';
import { connectServices } from '../steps/connected-services';
import { Applicant } from '../steps/get-started';
import { challengeFor, enrolSms, handOff, handoffToken } from '../steps/sign-in';

type Login = TestUser['login'];

export interface People {
  /** Has a password past 72 bytes, TOTP, a passkey, SMS, and a browser that is signed in and trusted. */
  owner: {
    login: Login;
    phone: string;
    totpSecret: string;
    backupCode: string;
    passkey: SavedPasskey;
    cookies: Record<string, Record<string, string>>;
  };
  app: { accessToken: string; refreshToken: string };
  locked: Login;
}

export interface Unfinished {
  resetToken: string;
  handoff: { ott: string; cookies: Record<string, string> };
  /** Its code is still in the queue. */
  challenge: { email: string; temporaryToken: string };
}

export async function addPeople(portico: Harness, tenant: TestTenant): Promise<People> {
  const { db, cipher } = portico.services;
  const owner = await portico.user({ tenant, withTotp: true, password: 'mật khẩu rất dài '.repeat(5) });
  const [browser, phone] = [portico.client(), uniquePhone()];
  const { temporaryToken } = await challengeFor(browser, owner);
  const code = totpCode(owner.totpSecret);
  await browser.trpc.auth.verify2FALogin.mutate({ temporaryToken, code, trustDevice: true });
  const passkey = (await Authenticator.enrol(browser)).saved;
  await enrolSms(portico, browser, phone);
  await browser.trpc.account.beginTotpSetup.mutate();
  await browser.trpc.account.beginPasskeySetup.mutate();
  await handOff(browser, tenant.hostname);
  const kyc = { kycStatus: 'VERIFIED', kycDataEncrypted: cipher.encrypt('{"document":"passport"}') } as const;
  await db.user.update({ where: { id: owner.id }, data: kyc });

  const { tokens } = await (
    await portico.client().post('/auth/login', (await portico.user({ tenant })).login)
  ).json();
  const locked = (await portico.user({ tenant })).login;
  for (let failures = 0; failures < 5; failures++)
    await portico.client().post('/auth/login', { ...locked, password: 'wrong' });

  const {
    login,
    totpSecret,
    backupCodes: [backupCode = ''],
  } = owner;
  const cookies = Object.fromEntries(
    ['localhost', tenant.hostname].map((host) => [host, Object.fromEntries(browser.cookies(host))]),
  );
  return { owner: { login, phone, totpSecret, backupCode, passkey, cookies }, app: tokens, locked };
}

/** In a tenant of its own, so that nobody else's sign-in is asked for the terms. */
export async function acceptSomeTerms(portico: Harness): Promise<void> {
  const tenant = await portico.tenant({ termsVersion: '1', termsUrl: 'https://acme.test/terms' });
  const { login } = await portico.user({ tenant });
  await portico.client().post('/auth/login', { ...login, acceptedTerms: '1' });
}

export async function leaveUnfinished(portico: Harness, tenant: TestTenant): Promise<Unfinished> {
  const { email } = await portico.user({ tenant });
  await portico.client().trpc.recovery.requestPasswordReset.mutate({ email, tenant: tenant.slug });
  const resetToken = /token=([\w-]+)/.exec((await portico.inbox(email))[0]?.text ?? '')?.[1] ?? '';

  const browser = await portico.signIn(await portico.user({ tenant }));
  const ott = await handoffToken(browser, tenant.hostname, '/client-portal/dashboard?from=fixture');

  const mailed = await portico.user({ tenant: await portico.tenant({ secondFactor: 'email' }) });
  const login = { ...mailed.login, returnPath: '/account?from=fixture' };
  const { temporaryToken } = await challengeFor(portico.client(), { ...mailed, login });
  return {
    resetToken,
    handoff: { ott, cookies: Object.fromEntries(browser.cookies(tenant.hostname)) },
    challenge: { email: mailed.email, temporaryToken },
  };
}

/** One sign-up that reaches WHMCS and Salesforce, and one that stops between them. */
export async function signUp(portico: Harness, tenant: TestTenant): Promise<void> {
  const outside = await connectServices(portico.services, tenant.id);
  const [finished, stopped] = [new Applicant(portico, tenant), new Applicant(portico, tenant)];
  await finished.verify();
  await finished.signUpWithEligibility();
  await stopped.verify();
  outside.whmcs.fail(/AddClient/, 'refusal');
  await stopped.signUpWithEligibility();
  await portico.workOff();
  await outside.close();
}
