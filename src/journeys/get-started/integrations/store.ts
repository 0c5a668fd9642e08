import { type Salesforce, salesforceSettings } from '@/integrations/salesforce/settings';
import { type Whmcs, whmcsSettings } from '@/integrations/whmcs/settings';
import type { IntegrationKind } from '@/platform/db/models';
import type { Services } from '@/platform/services';

/** The services that a tenant has set up. */
export interface Integrations {
  whmcs?: Whmcs;
  salesforce?: Salesforce;
}

export async function integrationsOf(
  { db, cipher, config }: Services,
  tenantId: string,
): Promise<Integrations> {
  const integrations: Integrations = {};
  for (const { kind, settingsEncrypted } of await db.integration.findMany({ where: { tenantId } })) {
    // Parsing fills in the settings that did not exist when these were saved.
    const stored: unknown = JSON.parse(cipher.decrypt(settingsEncrypted));
    if (kind === 'whmcs') integrations.whmcs = { config, settings: whmcsSettings.parse(stored) };
    else integrations.salesforce = { config, settings: salesforceSettings.parse(stored) };
  }
  return integrations;
}

export async function storeSettings(
  { db, cipher }: Services,
  tenantId: string,
  kind: IntegrationKind,
  settings: object,
): Promise<void> {
  const settingsEncrypted = cipher.encrypt(JSON.stringify(settings));
  await db.integration.upsert({
    where: { tenantId_kind: { tenantId, kind } },
    create: { tenantId, kind, settingsEncrypted },
    update: { settingsEncrypted },
  });
}
