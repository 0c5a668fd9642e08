import { z } from 'zod';
import { MAX_TENANT_NAME_LENGTH } from '@/features/tenants/tenants';
import { pageInput } from '@/platform/db/paging';
import { accountIdInput, lineInput, searchInput, typedInput } from '@/platform/inputs';

const slug = z.string().min(1).max(128);
const name = lineInput(MAX_TENANT_NAME_LENGTH);
const adminEmail = typedInput.optional().describe('Sends this address an invitation to be an admin');
const suspended = z.boolean().optional().describe('Suspending ends every session and closes the portal');
const allowance = (what: string) =>
  z.int().nullable().optional().describe(`${what}, or null for the default`);

export const slugInput = z.object({ slug });

export const tenantsQuery = z.object({
  search: searchInput.describe('Part of a slug, name or domain'),
  status: z.enum(['active', 'suspended']).optional(),
  ...pageInput,
});

export const newTenantInput = z.object({
  slug,
  name,
  adminEmail,
  suspended,
  phoneRegion: z.string().min(1).max(16).optional(),
  secondFactor: z.enum(['optional', 'email', 'required']).optional(),
  reuseSlug: z.boolean().optional().describe('Takes the slug even if a deleted tenant had it'),
});

/** Whatever is left out stays as it is. */
export const tenantChangesInput = z.object({
  slug,
  name: name.optional(),
  adminEmail,
  suspended,
  isDefault: z.boolean().optional().describe('Whether requests that name no tenant are for this one'),
  mailHourlyCap: allowance('Mails of one kind in an hour'),
  smsDailyCap: allowance('Text messages in a day'),
});

export const recoveryInput = z.object({
  slug,
  userId: accountIdInput,
  email: typedInput.optional().describe('Replaces a mailbox that is lost'),
  resetFactors: z.boolean().optional().describe('Removes their second factors'),
  revokePassword: z.boolean().optional().describe('Stops their present password from working'),
});

export const periodInput = z.object({ days: z.int().min(1).max(90).default(30) });

export const jobInput = z.object({ jobId: z.string().regex(/^\d{1,18}$/) });
