import pLimit from 'p-limit';
import { patchOf } from '@/testing/steps/directory';
import type { Caller } from '../caller';
import type { HeldSession } from '../ledger';
import { confirmRevoked, type Flow, type Scene } from './steps';

/** The provider reads its people from a file, which must not be rewritten under a request. */
const atProvider = pLimit(1);

function directoryOf({ browser, tenant }: Scene) {
  const caller = browser();
  const headers = {
    authorization: `Bearer ${tenant.company.token}`,
    'content-type': 'application/scim+json',
  };
  return async (method: string, path: string, body?: object) =>
    (await caller.must<{ id: string; active: boolean }>(`${method} /scim/v2${path}`, body, headers)).body;
}

/** Brings the provider's answer to Portico twice at once. Only one may start a session. */
async function enterBySaml(caller: Caller, { userId, tenant, browser }: Scene): Promise<HeldSession> {
  const { provider, domain, startUrl } = tenant.company;
  const request = await caller.follow(startUrl, ({ origin }) => origin === provider.url);
  const { url, parameters } = await atProvider(() => {
    provider.addPerson(userId, { mail: `${userId}@${domain}` });
    return provider.signIn(request.href, userId);
  });
  await caller.spend('SAML response', async () => {
    // Another site's form is posted without the browser's cookies, and the redirect then fetches them.
    const parked = await browser().must(url, parameters);
    const next = String(parked.headers.get('location'));
    const answer = next.includes('problem=') ? parked : await caller.must(next);
    const body = String(answer.headers.get('location'));
    return { ...answer, body, ok: !body.includes('problem=') };
  });
  await caller.must('/api/auth/verify');
  return caller.holdSession(userId);
}

export const signInBySaml: Flow = async (caller, scene) => {
  caller.ledger.liveSessions.push(await enterBySaml(caller, scene));
};

/** The directory adds someone, who signs in at the provider, and then takes their access away. */
export const provision: Flow = async (caller, scene) => {
  const { userId, tenant } = scene;
  const scim = directoryOf(scene);
  const { id } = await scim('POST', '/Users', { userName: `${userId}@${tenant.company.domain}` });
  const session = await enterBySaml(caller, scene);
  await scim('PATCH', `/Users/${id}`, patchOf({ op: 'replace', path: 'active', value: false }));
  const holds = async () => !(await scim('GET', `/Users/${id}`)).active;
  caller.ledger.writes.push({ name: `deactivation of ${userId}`, holds });
  await confirmRevoked(caller, session);
};
