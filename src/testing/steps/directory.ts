import { OPERATOR } from '@/features/audit/record';
import { issueToken } from '@/features/directories/tokens';
import type { Services } from '@/platform/services';
import { makeEmailDomain } from '../harness/fixtures';
import type { HttpClient } from '../harness/http-client';

/** Calls `/scim/v2` as a directory does. */
export function scimClient(client: HttpClient, token: string) {
  return async (method: string, path: string, sent?: unknown) => {
    const response = await client.fetch(`/scim/v2${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, 'content-type': 'application/scim+json; charset=utf-8' },
      body: sent === undefined ? undefined : JSON.stringify(sent),
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text ? JSON.parse(text) : undefined };
  };
}

export const patchOf = (...Operations: unknown[]) => ({
  schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'],
  Operations,
});

/** Gives an organization a proved domain of its own and a token. */
export async function makeDirectory(services: Services, organization: { id: string; tenantId: string }) {
  const key = { tenantId: organization.tenantId, organizationId: organization.id };
  const domain = await makeEmailDomain(services, key);
  const { id: tokenId, token } = await issueToken(services, OPERATOR, key, 'Entra');
  return { ...key, domain, token, tokenId };
}
