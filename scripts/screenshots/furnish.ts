import { randomUUID } from 'node:crypto';
import { createPorticoClient, type PorticoClient } from '@/client';
import { DEMO_DOMAIN, type DemoSignIn } from '@/server/demo';
import type { OpenIdProvider } from '@/testing/counterparts/openid-provider';
import { CHROME, HttpClient } from '@/testing/harness/http-client';
import type { DnsServer } from '@/testing/stand-ins/dns-server';
import { scimClient } from '@/testing/steps/directory';
import { PUBLIC_HOST } from './camera';

export interface Demo {
  url: string;
  signIns: DemoSignIn[];
  dns: DnsServer;
  provider: OpenIdProvider;
}

export interface Furnished {
  customerId: string;
  organizationId: string;
  connectionId: string;
}

type Admin = PorticoClient['admin'];

export const ADMIN = 'admin@acme.test';
export const OWNER = 'client@acme.test';
export const NEW_DOMAIN = 'portal.acme.example';
export const STAFF_AT_PROVIDER = 'linh';

const CUSTOMERS = [
  { name: 'Kenji Mori', email: 'kenji@example.com', role: 'SELLER' },
  { name: 'Sofia Alves', email: 'sofia@example.com', role: 'AGENT' },
  { name: 'Mai Tran', email: 'mai@example.com', role: 'BUYER', phone: '0900000002' },
];

export function loginOf({ signIns }: Demo, email: string): Record<'tenant' | 'email' | 'password', string> {
  const signIn = signIns.find((candidate) => candidate.email === email);
  if (!signIn) throw new Error(`The demo has no ${email}.`);
  return { tenant: signIn.tenant, email, password: signIn.password };
}

/** Gives the demo's tenant Acme something to show on each screen, through the API that the console uses. */
export async function furnish(demo: Demo): Promise<Furnished> {
  const { auth, admin } = createPorticoClient({ url: demo.url });
  await auth.login.mutate(loginOf(demo, ADMIN));
  await setUpPortal(demo, admin);
  const organizationId = await setUpInitech(demo, admin);
  await syncDirectory(demo, admin, organizationId);
  const connectionId = await connectProvider(demo, admin, organizationId);
  return { organizationId, connectionId, customerId: await addCustomers(demo, admin) };
}

async function setUpPortal({ url, dns }: Demo, admin: Admin): Promise<void> {
  await admin.policy.update.mutate({ impersonation: true, proofOfWork: true });
  await admin.branding.update.mutate({ supportUrl: 'https://help.acme.example' });

  const origin = `http://${DEMO_DOMAIN}:${new URL(url).port}`;
  const apps = [
    { kind: 'proxy', name: 'Orders', icon: 'list', url: `${origin}/orders`, admitAdmins: true },
    {
      kind: 'proxy',
      name: 'Seller reports',
      icon: 'chart',
      url: `${origin}/reports`,
      allow: { roles: ['SELLER'] as string[] },
    },
    { kind: 'link', name: 'Help centre', icon: 'message', url: 'https://help.acme.example' },
  ] as const;
  for (const app of apps) await admin.apps.create.mutate(app);

  // One record of the two, so that the page shows both a right and a missing one.
  dns.set(NEW_DOMAIN, { CNAME: PUBLIC_HOST });
  const { data: domain } = await admin.domains.add.mutate({ domain: NEW_DOMAIN });
  await admin.domains.verify.mutate({ domainId: domain.id });
}

/** Returns the last customer's id. */
async function addCustomers({ url }: Demo, { people }: Admin): Promise<string> {
  await people.invite.mutate({ name: 'Omar Haddad', email: 'omar@example.com' });
  let id = '';
  for (const customer of CUSTOMERS) {
    const login = { tenant: 'acme', email: customer.email, password: randomUUID() };
    ({ id } = (
      await people.create.mutate({ ...customer, password: login.password, emailVerified: true })
    ).data);
    await createPorticoClient({ url, headers: { 'user-agent': CHROME } }).auth.login.mutate(login);
  }
  return id;
}

async function setUpInitech({ dns }: Demo, { organizations }: Admin): Promise<string> {
  const [initech] = (await organizations.list.query({ search: 'Initech' })).data.items;
  if (!initech) throw new Error('The demo has no Initech.');
  const organizationId = initech.id;
  await organizations.update.mutate({ organizationId, externalId: 'C-1042' });
  await organizations.create.mutate({ name: 'Northwind', externalId: 'C-1077' });
  await organizations.invite.mutate({ organizationId, email: 'accountant@example.com', role: 'MEMBER' });

  const { data: claim } = await organizations.claimDomain.mutate({
    organizationId,
    domain: 'initech.example',
  });
  dns.set(claim.record.name, { TXT: [claim.record.value] });
  await organizations.checkDomain.mutate({ organizationId, emailDomainId: claim.id });
  return organizationId;
}

async function syncDirectory({ url }: Demo, { organizations }: Admin, organizationId: string): Promise<void> {
  const { data } = await organizations.createDirectoryToken.mutate({ organizationId, name: 'Entra' });
  const scim = scimClient(new HttpClient(url, () => Number(new URL(url).port)), data.token);
  const { body: person } = await scim('POST', '/Users', {
    userName: 'linh@initech.example',
    name: { givenName: 'Linh', familyName: 'Pham' },
  });
  const { body: sales } = await scim('POST', '/Groups', {
    displayName: 'Sales',
    members: [{ value: person.id }],
  });
  await scim('POST', '/Groups', { displayName: 'Support' });
  await organizations.mapDirectoryGroup.mutate({ organizationId, groupId: sales.id, role: 'SELLER' });
}

async function connectProvider({ provider }: Demo, admin: Admin, organizationId: string): Promise<string> {
  const { data: connection } = await admin.connections.create.mutate({
    organizationId,
    kind: 'oidc',
    name: 'Initech',
    ...provider.settings,
  });
  provider.allow(connection.callbackUrl);
  provider.addPerson(STAFF_AT_PROVIDER, {
    email: 'linh@initech.example',
    email_verified: true,
    name: 'Linh Pham',
    groups: ['Sales'],
  });
  return connection.id;
}
