import accountEn from './account/en.json';
import accountJa from './account/ja.json';
import accountVi from './account/vi.json';
import adminEn from './admin/en.json';
import adminJa from './admin/ja.json';
import adminVi from './admin/vi.json';
import commonEn from './common/en.json';
import commonJa from './common/ja.json';
import commonVi from './common/vi.json';
import developersEn from './developers/en.json';
import developersJa from './developers/ja.json';
import developersVi from './developers/vi.json';
import domainEn from './domain/en.json';
import domainJa from './domain/ja.json';
import domainVi from './domain/vi.json';
import errorsEn from './errors/en.json';
import errorsJa from './errors/ja.json';
import errorsVi from './errors/vi.json';
import getStartedEn from './get-started/en.json';
import getStartedJa from './get-started/ja.json';
import getStartedVi from './get-started/vi.json';
import importsEn from './imports/en.json';
import importsJa from './imports/ja.json';
import importsVi from './imports/vi.json';
import integrationsEn from './integrations/en.json';
import integrationsJa from './integrations/ja.json';
import integrationsVi from './integrations/vi.json';
import type { Locale } from './locales';
import mailEn from './mail/en.json';
import mailJa from './mail/ja.json';
import mailVi from './mail/vi.json';
import portalEn from './portal/en.json';
import portalJa from './portal/ja.json';
import portalVi from './portal/vi.json';
import recoveryEn from './recovery/en.json';
import recoveryJa from './recovery/ja.json';
import recoveryVi from './recovery/vi.json';
import signInEn from './sign-in/en.json';
import signInJa from './sign-in/ja.json';
import signInVi from './sign-in/vi.json';

const en = {
  account: accountEn,
  admin: adminEn,
  common: commonEn,
  developers: developersEn,
  domain: domainEn,
  errors: errorsEn,
  getStarted: getStartedEn,
  imports: importsEn,
  integrations: integrationsEn,
  mail: mailEn,
  portal: portalEn,
  recovery: recoveryEn,
  signIn: signInEn,
};

const vi = {
  account: accountVi,
  admin: adminVi,
  common: commonVi,
  developers: developersVi,
  domain: domainVi,
  errors: errorsVi,
  getStarted: getStartedVi,
  imports: importsVi,
  integrations: integrationsVi,
  mail: mailVi,
  portal: portalVi,
  recovery: recoveryVi,
  signIn: signInVi,
};

const ja = {
  account: accountJa,
  admin: adminJa,
  common: commonJa,
  developers: developersJa,
  domain: domainJa,
  errors: errorsJa,
  getStarted: getStartedJa,
  imports: importsJa,
  integrations: integrationsJa,
  mail: mailJa,
  portal: portalJa,
  recovery: recoveryJa,
  signIn: signInJa,
};

export type Messages = typeof en;

export const CATALOGS: Record<Locale, Messages> = { en, vi, ja };
