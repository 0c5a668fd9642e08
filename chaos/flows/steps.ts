import { arrival, type Inbox } from '@/testing/fleet/deliveries';
import { type Caller, Interrupted } from '../caller';
import type { HeldSession } from '../ledger';
import type { Person } from '../people';

export interface Scene extends Person {
  /** Opens another browser. */
  browser(): Caller;
  inbox: Inbox;
  /** How long the person waits for a mail or an SMS. It is owed all the same. */
  patience: number;
  /** How often an instance has been killed so far. */
  kills(): number;
  /** Whether the outside services have been cut off at any moment since this `performance.now()`. */
  cutOffSince(time: number): boolean;
}

export type Flow = (caller: Caller, scene: Scene) => Promise<void>;

export async function signIn(caller: Caller, { login, userId }: Scene): Promise<HeldSession> {
  await caller.mutate('auth.login', login);
  caller.ledger.events.push({ userId, action: 'LOGIN_SUCCESS' });
  return caller.holdSession(userId);
}

export function awaitMessage(
  { ledger }: Caller,
  { inbox, patience }: Scene,
  to: string,
  holding: RegExp,
): Promise<string> {
  ledger.messages.push({ to, holding });
  return arrival(inbox, to, holding, patience).catch(() => Promise.reject(new Interrupted()));
}

export async function confirmRevoked({ ledger }: Caller, session: HeldSession): Promise<void> {
  ledger.revokedSessions.push(session);
  if (await session.isAccepted()) ledger.findings.push({ kind: 'revokedSession', detail: session.name });
}
