import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { findOpenTenant } from './tenants';

/** Public, since sign-in pages and mail show it. Old mail names old versions, and gets today's logo. */
export async function logoResponse(services: Services, query: URLSearchParams): Promise<Response> {
  const tenant = await findOpenTenant(services, query.get('tenant'));
  const logo = tenant && (await services.db.tenantLogo.findUnique({ where: { tenantId: tenant.id } }));
  if (!logo) throw new AppError('NOT_FOUND');
  const isCurrent = query.get('v') === String(tenant.logoUpdatedAt?.getTime());
  return new Response(logo.content, {
    headers: {
      'content-type': logo.contentType,
      'cache-control': isCurrent ? 'public, max-age=31536000, immutable' : 'public, max-age=300',
    },
  });
}
