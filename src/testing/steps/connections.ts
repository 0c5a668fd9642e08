import type { Tenant } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { makeEmailDomain } from '../harness/fixtures';
import type { HttpClient } from '../harness/http-client';
import type { ProviderReply } from '../harness/provider-pages';
import { makeOrganization } from './organizations';

/** An organization that holds a proved email domain. */
export async function organizationWithDomain(
  services: Services,
  tenant: Pick<Tenant, 'id'>,
  options?: Parameters<typeof makeOrganization>[2],
): Promise<{ organizationId: string; domain: string }> {
  const { id: organizationId } = await makeOrganization(services, tenant, options);
  return { organizationId, domain: await makeEmailDomain(services, { tenantId: tenant.id, organizationId }) };
}

/** Where Portico sends a browser that opens this path. */
export async function locationOf(client: HttpClient, path: string, init?: RequestInit): Promise<string> {
  const response = await client.fetch(path, init);
  const location = response.headers.get('location');
  if (!location) throw new Error(`${path} answered ${response.status} ${await response.text()}`);
  return location;
}

/** As another site's form does, without the browser's Lax cookies. Returns where the answer is parked. */
export function postBack(client: HttpClient, { url, parameters }: ProviderReply): Promise<string> {
  return locationOf(client, url, {
    method: 'POST',
    body: parameters,
    headers: { cookie: '', origin: 'null' },
  });
}

/** Brings a provider's reply to Portico, and returns where the browser goes from there. */
export async function comeBack(client: HttpClient, reply: ProviderReply): Promise<string> {
  const next = reply.method === 'POST' ? await postBack(client, reply) : reply.url;
  return next.includes('/callback?') ? locationOf(client, next) : next;
}

/** The problem that a page would tell of, or else the place itself. */
export function problemIn(location: string): string {
  return new URL(location, 'http://localhost').searchParams.get('problem') ?? location;
}
