import pLimit from 'p-limit';
import { patchOf } from '@/testing/steps/directory';
import { type Answer, type Caller, Interrupted } from '../caller';
import type { HeldSession } from '../ledger';
import { confirmRevoked, type Flow, type Scene } from './steps';

/** The provider reads its people from a file, which must not be rewritten under a request. */
const atProvider = pLimit(1);

const emailOf = ({ userId, tenant }: Scene) => `${userId}@${tenant.company.domain}`;

/** Brings the provider's answer to Portico twice at once. Only one may start a session. */
async function enterBySaml(caller: Caller, scene: Scene): Promise<HeldSession> {
  const { provider, startUrl } = scene.tenant.company;
  const request = await caller.follow(startUrl, ({ origin }) => origin === provider.url);
  const { url, parameters } = await atProvider(() => {
    provider.addPerson(scene.userId, { mail: emailOf(scene) });
    return provider.signIn(request.href, scene.userId);
  });
  const outcomeOf = (answer: Answer<unknown>): Answer<string> => {
    const location = String(answer.headers.get('location'));
    return { ...answer, body: location, ok: !location.includes('problem=') };
  };
  await caller.spend('SAML response', async () => {
    // Another site's form is posted without the browser's cookies, and the redirect then fetches them.
    const parked = outcomeOf(await scene.browser().must(url, parameters));
    if (!parked.ok) return parked;
    const [kills, began] = [scene.kills(), performance.now()];
    const collected = outcomeOf(await caller.must(parked.body));
    // Caddy repeats a GET that a killed instance had in hand, and that instance may have used the answer up.
    if (collected.body.includes('problem=lapsed') && scene.kills() > kills) throw new Interrupted();
    // A newcomer's account needs WHMCS. Where the sign-up route answers 503, a browser is sent to this page.
    if (collected.body.includes('problem=sign_up_failed') && scene.cutOffSince(began))
      throw new Interrupted();
    return collected;
  });

  const { headers } = await caller.must('/api/auth/verify');
  const [userId, email] = [String(headers.get('x-portico-user')), headers.get('x-portico-email')];
  if (email !== emailOf(scene)) throw caller.wrong(`${emailOf(scene)} was signed in as ${email}`);
  caller.ledger.events.push({ userId, action: 'LOGIN_SUCCESS' });
  return caller.holdSession(userId);
}

export const signInBySaml: Flow = async (caller, scene) => {
  caller.ledger.liveSessions.push(await enterBySaml(caller, scene));
};

/** The directory adds someone, who signs in at the provider, and then takes their access away. */
export const provision: Flow = async (caller, scene) => {
  const directory = scene.browser();
  const headers = {
    authorization: `Bearer ${scene.tenant.company.token}`,
    'content-type': 'application/scim+json',
  };
  const added = await directory.must<{ id: string }>('/scim/v2/Users', { userName: emailOf(scene) }, headers);
  const path = `/scim/v2/Users/${added.body.id}`;
  const read = () => directory.ask<{ active?: boolean }>(path, undefined, headers);
  caller.ledger.writes.push({
    name: `provisioning of ${scene.userId}`,
    holds: async () => (await read()).ok,
  });

  const session = await enterBySaml(caller, scene);
  await directory.must(`PATCH ${path}`, patchOf({ op: 'replace', path: 'active', value: false }), headers);
  const holds = async () => (await read()).body.active === false;
  caller.ledger.writes.push({ name: `deactivation of ${scene.userId}`, holds });
  await confirmRevoked(caller, session);
};
