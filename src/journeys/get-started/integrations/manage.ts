import type { z } from 'zod';
import { recordEvent } from '@/features/audit/record';
import { type SalesforceSettings, salesforceSettings } from '@/integrations/salesforce/settings';
import { type WhmcsSettings, whmcsSettings } from '@/integrations/whmcs/settings';
import type { Admin } from '@/journeys/admin/admin';
import type { IntegrationKind } from '@/platform/db/models';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import { parseOutboundUrl } from '@/platform/outbound/url';
import type { Services } from '@/platform/services';
import { integrationsOf, storeSettings } from './store';

/** A secret that is left out stays as it is. */
export const whmcsInput = whmcsSettings.partial({ secret: true });
export const salesforceInput = salesforceSettings.partial({ clientSecret: true });

export interface ConnectionsView {
  whmcs: Omit<WhmcsSettings, 'secret' | 'accessKey'> | null;
  salesforce: Omit<SalesforceSettings, 'clientSecret'> | null;
  /** The field mapping that a new connection starts with. */
  salesforceDefaults: Omit<SalesforceSettings, 'url' | 'clientId' | 'clientSecret'>;
}

/** Secrets are never shown again. */
export async function viewIntegrations(services: Services, { tenant }: Admin): Promise<ConnectionsView> {
  const { whmcs, salesforce } = await integrationsOf(services, tenant.id);
  return {
    whmcs: whmcs ? whmcsSettings.omit({ secret: true, accessKey: true }).parse(whmcs.settings) : null,
    salesforce: salesforce
      ? salesforceSettings.omit({ clientSecret: true }).parse(salesforce.settings)
      : null,
    salesforceDefaults: salesforceSettings.omit({ url: true, clientId: true, clientSecret: true }).parse({}),
  };
}

export async function saveWhmcs(
  services: Services,
  admin: Admin,
  input: z.output<typeof whmcsInput>,
): Promise<void> {
  const { origin, pathname } = parseOutboundUrl(services.config, input.url);
  const url = origin + pathname.replace(/\/+(includes\/api\.php)?$/, '');
  const kept = keptFor(url, (await integrationsOf(services, admin.tenant.id)).whmcs);
  const secret = input.secret ?? kept?.secret;
  if (!secret) throw invalidField('secret', 'integrations.errors.secretNeeded');
  const accessKey = input.accessKey ?? (input.secret ? undefined : kept?.accessKey);
  await save(services, admin, 'whmcs', { ...input, url, secret, accessKey });
}

export async function saveSalesforce(
  services: Services,
  admin: Admin,
  input: z.output<typeof salesforceInput>,
): Promise<void> {
  const url = parseOutboundUrl(services.config, input.url).origin;
  const kept = keptFor(url, (await integrationsOf(services, admin.tenant.id)).salesforce);
  const clientSecret = input.clientSecret ?? kept?.clientSecret;
  if (!clientSecret) throw invalidField('clientSecret', 'integrations.errors.secretNeeded');
  await save(services, admin, 'salesforce', { ...input, url, clientSecret });
}

export function removeIntegration(
  services: Services,
  { tenant, origin }: Admin,
  kind: IntegrationKind,
): Promise<void> {
  return inTransaction(services, async (tx) => {
    const { count } = await tx.db.integration.deleteMany({ where: { tenantId: tenant.id, kind } });
    if (!count) throw new AppError('NOT_FOUND');
    await recordEvent(tx, origin, 'INTEGRATION_REMOVED', { tenantId: tenant.id }, { kind });
  });
}

/** A stored secret never follows a change of address, which would be a way to read it. */
function keptFor<Settings extends { url: string }>(url: string, stored?: { settings: Settings }) {
  return stored?.settings.url === url ? stored.settings : undefined;
}

function save(services: Services, { tenant, origin }: Admin, kind: IntegrationKind, settings: object) {
  return inTransaction(services, async (tx) => {
    await storeSettings(tx, tenant.id, kind, settings);
    await recordEvent(tx, origin, 'INTEGRATION_UPDATED', { tenantId: tenant.id }, { kind });
  });
}
