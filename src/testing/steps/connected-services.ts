import { storeSettings } from '@/journeys/get-started/integrations/store';
import type { Services } from '@/platform/services';
import { TestSalesforce } from '../stand-ins/salesforce-server';
import { TestWhmcs } from '../stand-ins/whmcs-server';

export interface ConnectedServices {
  whmcs: TestWhmcs;
  salesforce: TestSalesforce;
  /** Changes settings of both, such as `timeoutSeconds`. */
  configure(settings: object): Promise<void>;
  close(): Promise<void>;
}

/** Starts a WHMCS and a Salesforce for one tenant. Portico needs `OUTBOUND_ALLOWED_NETWORKS=loopback`. */
export async function connectServices(services: Services, tenantId: string): Promise<ConnectedServices> {
  const [whmcs, salesforce] = await Promise.all([TestWhmcs.start(), TestSalesforce.start()]);
  async function configure(settings: object) {
    await storeSettings(services, tenantId, 'whmcs', { ...whmcs.settings, ...settings });
    await storeSettings(services, tenantId, 'salesforce', { ...salesforce.settings, ...settings });
  }
  await configure({});
  return {
    whmcs,
    salesforce,
    configure,
    close: async () => void (await Promise.all([whmcs.close(), salesforce.close()])),
  };
}
