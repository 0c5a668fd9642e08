// An app that signs people in with Auth.js, and signs them out when Portico says so. See docs/developers/openid.md.
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { Auth, setEnvDefaults } from '@auth/core';
import { createRemoteJWKSet, jwtVerify } from 'jose';

const { PORT = '4000', AUTH_PORTICO_ISSUER: issuer, AUTH_PORTICO_ID: clientId } = process.env;
// Not localhost: cookies ignore ports, and Auth.js would overwrite those of a Portico that runs there.
const origin = `http://127.0.0.1:${PORT}`;
const LOGOUT_EVENT = 'http://schemas.openid.net/event/backchannel-logout';

const discovery = await (await fetch(`${issuer}/.well-known/openid-configuration`)).json();
const keys = createRemoteJWKSet(new URL(discovery.jwks_uri));

/** The ID token of each of Portico's sessions that is signed in here. A real app keeps this in its database. */
const idTokens = new Map();

const config = {
  basePath: '/auth',
  trustHost: true,
  providers: [{ id: 'portico', name: 'Portico', type: 'oidc', checks: ['pkce', 'state', 'nonce'] }],
  callbacks: {
    jwt({ token, account, profile }) {
      if (!account) return idTokens.has(token.sid) ? token : null;
      idTokens.set(profile.sid, account.id_token);
      return { ...token, sid: profile.sid };
    },
    session: ({ session, token }) => ({ ...session, sid: token.sid }),
  },
};
setEnvDefaults(process.env, config);

async function backChannelLogout(request) {
  const token = (await request.formData()).get('logout_token');
  const { payload } = await jwtVerify(token, keys, { issuer, audience: clientId, typ: 'logout+jwt' });
  if (!payload.events?.[LOGOUT_EVENT]) throw new Error('Not a logout token');
  idTokens.delete(payload.sid);
  return new Response(null, { status: 200 });
}

async function home({ headers }) {
  const session = await (await Auth(new Request(`${origin}/auth/session`, { headers }), config)).json();
  if (!session) return page('<p>Nobody is signed in.</p><a href="/auth/signin">Sign in</a>');
  const signOut = new URLSearchParams({
    id_token_hint: idTokens.get(session.sid),
    post_logout_redirect_uri: `${origin}/`,
  });
  const email = String(session.user.email).replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return page(`<p>Hello, ${email}.</p><a href="${discovery.end_session_endpoint}?${signOut}">Sign out</a>`);
}

function page(body) {
  const headers = { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-store' };
  return new Response(`<!doctype html><title>Example app</title>${body}`, { headers });
}

function route(request) {
  const { pathname } = new URL(request.url);
  if (pathname === '/backchannel-logout') return backChannelLogout(request);
  return pathname.startsWith('/auth/') ? Auth(request, config) : home(request);
}

createServer(async (incoming, outgoing) => {
  try {
    const { method, url, headers } = incoming;
    const body = method === 'POST' ? await buffer(incoming) : undefined;
    const response = await route(new Request(origin + url, { method, headers, body }));
    outgoing.writeHead(response.status, [...response.headers].flat()).end(await response.text());
  } catch (error) {
    console.error(error.message);
    outgoing.writeHead(400).end();
  }
}).listen(Number(PORT), '127.0.0.1', () => console.log(`Listening on ${origin}`));
