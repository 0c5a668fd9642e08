import { domainOfEmail, normalizeEmail } from '@/features/accounts/email';
import { recordEvent } from '@/features/audit/record';
import { type SignUpForm, signUpFormOf } from '@/features/tenants/sign-up-form';
import { getTenant } from '@/features/tenants/tenants';
import { changedFields } from '@/platform/changed-fields';
import type { Tenant } from '@/platform/db/models';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { invalidField } from '@/platform/errors';
import { tidyLine } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';
import { webAddress } from '../branding/typed-values';
import type { PageChanges } from './input';

export interface PageSettings
  extends SignUpForm,
    Pick<
      Tenant,
      'termsUrl' | 'termsVersion' | 'privacyUrl' | 'signUpDomains' | 'showsEligibility' | 'showsKyc'
    > {}

export function pageSettingsOf(tenant: Tenant): PageSettings {
  const { termsUrl, termsVersion, privacyUrl, signUpDomains, showsEligibility, showsKyc } = tenant;
  return {
    termsUrl,
    termsVersion,
    privacyUrl,
    ...signUpFormOf(tenant),
    signUpDomains,
    showsEligibility,
    showsKyc,
  };
}

export function updatePages(
  services: Services,
  { tenant: { id: tenantId }, origin }: Admin,
  input: PageChanges,
): Promise<PageSettings> {
  const parsed = {
    ...input,
    termsUrl: parseLink('termsUrl', input.termsUrl),
    privacyUrl: parseLink('privacyUrl', input.privacyUrl),
    signUpDomains: input.signUpDomains && [...new Set(input.signUpDomains.map(parseEmailDomain))],
  };
  return inTransaction(services, async (tx) => {
    await lockUntilCommit(tx, `pages-of:${tenantId}`);
    const before = pageSettingsOf(await getTenant(tx, tenantId));
    const named = Object.entries(input.signUpFields ?? {}).filter(([, asking]) => asking);
    const data = { ...parsed, signUpFields: { ...before.signUpFields, ...Object.fromEntries(named) } };
    const after = pageSettingsOf(await tx.db.tenant.update({ where: { id: tenantId }, data }));
    if (after.termsVersion && !after.termsUrl) throw invalidField('termsUrl', 'pages.errors.termsLinkNeeded');
    const fields = changedFields(before, after);
    if (fields.length === 0) return before;
    // Version 0.1 would let anyone sign up, and without the answers or the terms.
    if (fields.some((field) => demands(after, field))) await refuseWhileOlderRuns(tx, '0.2.0');
    const domains = fields.includes('signUpDomains') && { signUpDomains: after.signUpDomains };
    const terms = fields.includes('termsVersion') && { termsVersion: after.termsVersion };
    await recordEvent(tx, origin, 'PAGES_UPDATED', { tenantId }, { fields, ...domains, ...terms });
    return after;
  });
}

function demands(settings: PageSettings, field: keyof PageSettings): boolean {
  if (field === 'termsVersion') return settings.termsVersion !== null;
  if (field === 'signUpFields') return Object.values(settings.signUpFields).includes('required');
  return (field === 'signUpDomains' || field === 'ownFields') && settings[field].length > 0;
}

function parseLink(field: string, typed: string | null | undefined): string | null | undefined {
  if (typed === undefined) return undefined;
  if (!typed?.trim()) return null;
  const url = webAddress(typed.trim());
  if (!url) throw invalidField(field, 'pages.errors.link');
  return url;
}

/** By the rules of an email's own domain, so that the two are always spelled alike. */
function parseEmailDomain(typed: string): string {
  const email = normalizeEmail(`x@${typed.trim().replace(/^[@＠]/, '')}`);
  if (!email) throw invalidField('signUpDomains', 'pages.errors.domain', { domain: tidyLine(typed) });
  return domainOfEmail(email);
}
