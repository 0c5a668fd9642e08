import type { SignUp, SignUpChore } from '@/platform/db/models';
import type { Services } from '@/platform/services';
import { type Integrations, integrationsOf } from '../integrations/store';
import { personOf, type StoredPerson } from '../stored-person';
import { holdingLease } from './lease';

/** What each step of a leased sign-up works with. */
export interface Run extends Integrations {
  services: Services;
  signUp: SignUp;
  person: StoredPerson;
}

/** `client` has a column of its own, since release 0.1.0 could not read another value in `owed`. */
export type Chore = SignUpChore | 'client';

type Debts = Pick<SignUp, 'owed' | 'owesClient'>;

/** Works on a sign-up whose lease was just taken, and gives the lease back. */
export function withRun<Result>(
  services: Services,
  signUp: SignUp,
  work: (run: Run) => Promise<Result>,
): Promise<Result> {
  return holdingLease(services, signUp, async () => {
    const integrations = await integrationsOf(services, signUp.tenantId);
    return work({ ...integrations, services, signUp, person: personOf(services, signUp) });
  });
}

export function owedBy({ owed, owesClient }: Debts): Chore[] {
  return owesClient ? [...owed, 'client'] : owed;
}

export function owing(debts: Debts, ...chores: Chore[]): Debts {
  return debtsOf([...new Set([...owedBy(debts), ...chores])]);
}

export function without(debts: Debts, done: Chore): Debts {
  return debtsOf(owedBy(debts).filter((chore) => chore !== done));
}

function debtsOf(chores: Chore[]): Debts {
  return { owed: chores.filter((chore) => chore !== 'client'), owesClient: chores.includes('client') };
}
