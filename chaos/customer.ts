import { createApiKey } from '@/features/api-keys/api-keys';
import { OPERATOR } from '@/features/audit/record';
import type { Services } from '@/platform/services';
import { BASE_PATH } from '@/rest/match';
import type { SimpleSamlPhp } from '@/testing/counterparts/simplesamlphp';
import { makeTenant, type TestTenant } from '@/testing/harness/fixtures';
import { makeDirectory } from '@/testing/steps/directory';
import { makeOrganization } from '@/testing/steps/organizations';
import type { Caller } from './caller';

/** Nothing is ever sent there: a flow stops at the redirect. */
export const REDIRECT_URI = 'https://app.example.org/callback';

/** A tenant, with what the systems around it hold. */
export interface Customer extends TestTenant {
  apiKey: string;
  app: { issuer: string; clientId: string; clientSecret: string };
  /** An organization with an email domain, a SCIM token and a SAML provider. */
  company: {
    organizationId: string;
    domain: string;
    token: string;
    provider: SimpleSamlPhp;
    startUrl: string;
  };
}

type Backend = <Body = { id: string }>(
  line: string,
  body?: object,
  headers?: Record<string, string>,
) => Promise<Body>;

/** The tenant's own server, calling the REST API with a line such as `GET /users`. */
export function backendOf(caller: Caller, apiKey: string): Backend {
  return async <Body>(line: string, body?: object, more?: Record<string, string>) => {
    const headers = { authorization: `Bearer ${apiKey}`, ...more };
    return (await caller.must<Body>(line.replace(' ', ` ${BASE_PATH}`), body, headers)).body;
  };
}

export async function makeCustomer(
  services: Services,
  caller: Caller,
  provider: SimpleSamlPhp,
): Promise<Customer> {
  const tenant = await makeTenant(services, { withDomain: true });
  const { key } = await createApiKey(services, OPERATOR, tenant.id, { name: 'Backend', access: 'write' });
  const rest = backendOf(caller, key);
  const app = await rest<Customer['app']>('POST /apps', {
    name: 'Wiki',
    kind: 'oidc',
    redirectUris: [REDIRECT_URI],
  });

  const directory = await makeDirectory(services, await makeOrganization(services, tenant));
  const connection = await rest<Record<'entityId' | 'callbackUrl' | 'startUrl', string>>(
    'POST /connections',
    {
      name: 'Work',
      kind: 'saml',
      enabled: true,
      organizationId: directory.organizationId,
      metadataXml: await provider.metadata(),
    },
  );
  provider.register(connection);
  return { ...tenant, apiKey: key, app, company: { ...directory, provider, startUrl: connection.startUrl } };
}
