import { keyOf } from '@/features/accounts/accounts';
import { noteTurnedAway } from '@/journeys/get-started/sign-up/progress';
import { dumpThrough } from '../harness/database';
import { totpCode, unique } from '../harness/fixtures';
import type { Harness } from '../harness/harness';
import type { HttpClient } from '../harness/http-client';
import { signedInAdmin } from './admin';
import { ADDRESS } from './get-started';
import { furnishOrganization } from './organizations';
import { challengeFor } from './sign-in';

export interface FurnishedTenant {
  /** Its admin's browser, and a customer's. */
  client: HttpClient;
  customer: HttpClient;
  tenantId: string;
  /** Everything that is stored about it. */
  rows(): Promise<string[]>;
  /** What no other tenant may ever be told. */
  secrets: string[];
  /** By input field. */
  values: Record<string, string>;
}

/** A tenant with a row for each kind of id that a procedure takes, and values for what a schema cannot suggest. */
export async function furnishedTenant(portico: Harness, outsideUrl: string): Promise<FurnishedTenant> {
  const { tenant, api, client } = await signedInAdmin(portico, { withDomain: true, name: unique('Victim') });
  const user = await portico.user({ tenant, withTotp: true, name: unique('Victim') });
  const browser = portico.client();
  const { temporaryToken } = await challengeFor(browser, user);
  await browser.trpc.auth.verify2FALogin.mutate({
    temporaryToken,
    code: totpCode(user.totpSecret),
    trustDevice: true,
  });
  await api.branding.saveTemplate.mutate({
    kind: 'code',
    locale: 'en',
    subject: tenant.name,
    body: '{code}',
  });

  const { db } = portico.services;
  const where = { tenantId: tenant.id };
  const { data: endpoint } = await api.webhooks.create.mutate({ url: outsideUrl });
  await api.apiKeys.create.mutate({ name: tenant.name, access: 'read' });
  await api.imports.create.mutate({ fileName: tenant.name, size: 1 });
  const guest = { tenant: tenant.slug, email: user.email, firstName: 'A', lastName: 'B', address: ADDRESS };
  await browser.post('/api/auth/get-started/guest-eligibility', guest);
  await api.integrations.saveWhmcs.mutate({ url: outsideUrl, identifier: tenant.name, secret: 'secret' });
  await noteTurnedAway(portico.services, tenant.id, user.email, { kind: 'client_closed' });
  const ids = {
    ...(await furnishOrganization(portico, tenant, api, user)),
    id: (await db.eligibilityRequest.findFirstOrThrow({ where })).id,
    signUpId: (await db.signUp.findFirstOrThrow({ where })).id,
    domainId: (await db.portalDomain.findFirstOrThrow({ where })).id,
    userId: user.id,
    sessionId: (await db.session.findFirstOrThrow({ where: keyOf(user.account) })).id,
    deviceId: (await db.trustedDevice.findFirstOrThrow({ where })).id,
    keyId: (await db.apiKey.findFirstOrThrow({ where })).id,
    importId: (await db.import.findFirstOrThrow({ where })).id,
    connectionId: (await api.connections.create.mutate({ name: tenant.name, kind: 'github' })).data.id,
    endpointId: endpoint.id,
    appId: (
      await api.apps.create.mutate({
        name: tenant.name,
        kind: 'oidc',
        redirectUris: ['https://app.example.org/in'],
      })
    ).data.id,
    deliveryId: (await api.webhooks.sendTest.mutate({ endpointId: endpoint.id })).data.deliveryId,
  };
  return {
    client,
    customer: browser,
    tenantId: tenant.id,
    rows: async () =>
      (await dumpThrough(portico.services.pool)).split('\n').filter((row) => row.includes(tenant.id)),
    secrets: [
      ...Object.values(ids),
      tenant.id,
      tenant.slug,
      tenant.name,
      user.email,
      String(user.account.name),
    ],
    values: {
      ...ids,
      search: user.id,
      person: user.id,
      url: outsideUrl,
      domain: 'walk.localhost',
      sender: 'hello@walk.localhost',
      email: 'walk@example.com',
      role: 'SELLER',
      body: '{code}',
    },
  };
}
