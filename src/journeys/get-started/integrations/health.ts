import { recordEvent } from '@/features/audit/record';
import { checkSalesforce } from '@/integrations/salesforce/check';
import { isServiceError, type ServiceFailure } from '@/integrations/service-error';
import { checkWhmcs } from '@/integrations/whmcs/clients';
import type { Admin } from '@/journeys/admin/admin';
import type { IntegrationKind } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';
import { integrationsOf } from './store';

const TESTS_PER_TENANT: Limit = { name: 'integration-tests', max: 20, seconds: 300 };

export type ConnectionTest = { works: true } | { works: false; failure: ServiceFailure; detail: string };

export async function testIntegration(
  services: Services,
  { tenant, origin }: Admin,
  kind: IntegrationKind,
): Promise<ConnectionTest> {
  await services.limits.count(TESTS_PER_TENANT, tenant.id);
  const { whmcs, salesforce } = await integrationsOf(services, tenant.id);
  const check = kind === 'whmcs' ? whmcs && checkWhmcs(whmcs) : salesforce && checkSalesforce(salesforce);
  if (!check) throw new AppError('NOT_FOUND');
  const result = await check.then<ConnectionTest, ConnectionTest>(
    () => ({ works: true }),
    (error) =>
      isServiceError(error)
        ? { works: false, failure: error.failure, detail: error.detail }
        : Promise.reject(error),
  );
  await recordEvent(
    services,
    origin,
    'INTEGRATION_TESTED',
    { tenantId: tenant.id },
    { kind, works: result.works },
  );
  return result;
}
