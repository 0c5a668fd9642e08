import { z } from 'zod';
import { recordEvent } from '@/features/audit/record';
import { type Branding, brandingOf } from '@/features/tenants/branding';
import { MAX_TENANT_NAME_LENGTH } from '@/features/tenants/tenants';
import { changedFields } from '@/platform/changed-fields';
import { inTransaction } from '@/platform/db/transaction';
import { lineInput } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';
import { parseColor, parseSupportUrl } from './typed-values';

/** Whatever is left out stays as it is. Null or a blank clears the colour or the link. */
export const brandingInput = z
  .strictObject({
    name: lineInput(MAX_TENANT_NAME_LENGTH),
    color: z.string().max(64).nullable(),
    supportUrl: z.string().max(1000).nullable(),
  })
  .partial();

export async function updateBranding(
  services: Services,
  { tenant, origin }: Admin,
  { name, color, supportUrl }: z.output<typeof brandingInput>,
): Promise<Branding> {
  const data = {
    name,
    brandColor: color === undefined ? undefined : parseColor(color ?? ''),
    supportUrl: supportUrl === undefined ? undefined : parseSupportUrl(supportUrl ?? ''),
  };
  const fields = changedFields(tenant, data);
  if (fields.length === 0) return brandingOf(tenant);
  return inTransaction(services, async (tx) => {
    const updated = await tx.db.tenant.update({ where: { id: tenant.id }, data });
    await recordEvent(tx, origin, 'BRANDING_UPDATED', { tenantId: tenant.id }, { fields });
    return brandingOf(updated);
  });
}
