import { hash } from 'node:crypto';
import { newToken } from '@/platform/crypto/tokens';
import type { Answer, Caller } from '../caller';
import { REDIRECT_URI } from '../customer';
import { confirmRevoked, type Flow, type Scene, signIn } from './steps';

type Tokens = Record<'access_token' | 'refresh_token', string>;

/** The app's server, at the token endpoint. */
function askForTokens(
  { browser, tenant: { app } }: Scene,
  grant: Record<string, string>,
): Promise<Answer<Tokens>> {
  const form = new URLSearchParams({ ...grant, client_id: app.clientId, client_secret: app.clientSecret });
  return browser().ask(`${app.issuer}/token`, form);
}

/** Takes a signed-in browser to the app, and returns the grant with which the app redeems its code. */
async function authorize(caller: Caller, { tenant: { app } }: Scene): Promise<Record<string, string>> {
  const verifier = newToken();
  const query = new URLSearchParams({
    client_id: app.clientId,
    redirect_uri: REDIRECT_URI,
    response_type: 'code',
    scope: 'openid email',
    code_challenge: hash('sha256', verifier, 'base64url'),
    code_challenge_method: 'S256',
  });
  const arrived = await caller.follow(`${app.issuer}/authorize?${query}`, ({ href }) =>
    href.startsWith(REDIRECT_URI),
  );
  const code = arrived.searchParams.get('code');
  if (!code) throw caller.wrong(`an app was sent to ${arrived}`);
  return { grant_type: 'authorization_code', code, redirect_uri: REDIRECT_URI, code_verifier: verifier };
}

export const enterApp: Flow = async (caller, scene) => {
  caller.ledger.liveSessions.push(await signIn(caller, scene));
  const grant = await authorize(caller, scene);
  await caller.spend('authorization code', () => askForTokens(scene, grant));
};

/** The app's tokens die with the session. */
export const leaveApp: Flow = async (caller, scene) => {
  async function obtain(grant: Record<string, string>): Promise<Tokens> {
    const { ok, body } = await askForTokens(scene, grant);
    if (!ok) throw caller.wrong(`a fresh ${grant.grant_type} was refused: ${JSON.stringify(body)}`);
    return body;
  }
  const renewalOf = ({ refresh_token }: Tokens) => ({ grant_type: 'refresh_token', refresh_token });
  await signIn(caller, scene);
  const first = await obtain(await authorize(caller, scene));
  const tokens = await obtain(renewalOf(first));
  const app = scene.browser();
  const userInfo = [
    `${scene.tenant.app.issuer}/userinfo`,
    undefined,
    { authorization: `Bearer ${tokens.access_token}` },
  ] as const;
  await app.must(...userInfo);
  await caller.mutate('auth.logout');
  await confirmRevoked(caller, {
    name: `app's tokens of ${scene.userId}`,
    isAccepted: async () =>
      (await app.ask(...userInfo)).ok || (await askForTokens(scene, renewalOf(tokens))).ok,
  });
};
