import type { Visitor } from '@/platform/http/visitor';
import type { Services } from '@/platform/services';
import { admit, type SignedIn } from './admit';
import { type Attempt, consultGate } from './attempt';
import { type Challenged, challenge } from './challenge';

export type SignInOutcome = SignedIn | Challenged;

/** Takes an attempt through the gate, to a session or a challenge. Call it outside a transaction. */
export async function advanceSignIn(
  services: Services,
  visitor: Visitor,
  attempt: Attempt,
): Promise<SignInOutcome> {
  const decision = await consultGate(services, visitor, attempt);
  return decision.kind === 'signedIn'
    ? admit(services, visitor, attempt)
    : challenge(services, visitor, attempt, decision);
}
