import { contactColumns } from '@/features/accounts/contacts';
import type { Services } from '@/platform/services';
import { PASSWORD } from '@/testing/harness/fixtures';
import type { Customer } from './customer';

export interface Person {
  userId: string;
  tenant: Customer;
  /** The input of `auth.login`. */
  login: { email: string; password: string; tenant: string };
  phone: string;
}

const BATCH = 1000;

/** Written straight to the table, because making them is not what is being tested. */
export async function makePeople(services: Services, tenants: Customer[], count: number): Promise<Person[]> {
  const passwordHash = await services.hashing.run((hasher) => hasher.hash(PASSWORD));
  const people = Array.from({ length: Math.ceil(count / tenants.length) }, (_, round) =>
    tenants.map((tenant, place): Person => {
      const number = String(round * tenants.length + place).padStart(7, '0');
      const login = { email: `person${number}@example.com`, password: PASSWORD, tenant: tenant.slug };
      return { userId: `cperson${number}`, tenant, login, phone: `+8490${number}` };
    }),
  ).flat();

  for (let start = 0; start < people.length; start += BATCH) {
    await services.db.user.createMany({
      data: people.slice(start, start + BATCH).map(({ userId, tenant, login }) => ({
        ...contactColumns(services, { kind: 'email', value: login.email }, true),
        id: userId,
        tenantId: tenant.id,
        role: 'BUYER',
        passwordHash,
        createdAt: services.clock.now(),
      })),
    });
  }
  return people;
}
