import { backendOf } from '../customer';
import { awaitMessage, confirmRevoked, type Flow, signIn } from './steps';

export const manageByRest: Flow = async (caller, scene) => {
  const rest = backendOf(scene.browser(), scene.tenant.apiKey);
  const login = { ...scene.login, email: `made-${scene.login.email}` };
  const { email, password } = login;
  const create = () =>
    rest('POST /users', { email, password, emailVerified: true }, { 'idempotency-key': scene.userId });
  const { id: userId } = await create();
  caller.ledger.passwords.push({ userId, password });
  if ((await create()).id !== userId) throw caller.wrong('a repeated request made a second user');

  const name = `Renamed ${userId}`;
  await rest(`PATCH /users/${userId}`, { name });
  caller.ledger.names.push({ userId, name });

  const session = await signIn(caller, { ...scene, login, userId });
  await rest(`DELETE /users/${userId}/sessions`);
  caller.ledger.events.push({ userId, action: 'SESSION_REVOKED' });
  await confirmRevoked(caller, session);
};

/** The person is added to one organization and invited to another, and then removed from the first. */
export const joinOrganization: Flow = async (caller, scene) => {
  const { userId, login } = scene;
  const rest = backendOf(scene.browser(), scene.tenant.apiKey);
  const left = await rest('POST /organizations', { name: `Former ${userId}` });
  const joined = await rest('POST /organizations', { name: `Present ${userId}` });
  await rest(`PUT /organizations/${left.id}/members/${userId}`, { role: 'MEMBER' });
  await rest(`POST /organizations/${joined.id}/invitations`, { email: login.email });
  const invitation = await awaitMessage(caller, scene, login.email, /\?token=([\w-]+)/);
  caller.ledger.liveSessions.push(await signIn(caller, scene));
  await caller.spend('invitation', () =>
    caller.ask('/api/trpc/organizations.accept', { json: { invitation } }),
  );
  await caller.mutate('organizations.switch', { organizationId: left.id });
  await rest(`DELETE /organizations/${left.id}/members/${userId}`);

  const holds = async () =>
    (await caller.ask('/api/auth/verify')).headers.get('x-portico-organization') === joined.id;
  caller.ledger.writes.push({ name: `membership of ${userId}`, holds });
  if (!(await holds())) throw caller.wrong('a check named an organization that its person was removed from');
};
