import { z } from 'zod';
import { type Account, getAccount, MAX_REFERENCE_LENGTH } from '@/features/accounts/accounts';
import { metadataInput } from '@/features/accounts/metadata';
import type { Admin } from '@/journeys/admin/admin';
import {
  changeRole,
  deletePerson,
  disablePerson,
  enablePerson,
  unlockPerson,
} from '@/journeys/admin/people/access';
import { changePerson } from '@/journeys/admin/people/change';
import { createPerson, invitePerson } from '@/journeys/admin/people/create';
import { reviewKyc, updateDetails, viewKycData } from '@/journeys/admin/people/details';
import { listPeople } from '@/journeys/admin/people/list';
import { getPerson, withPerson } from '@/journeys/admin/people/person';
import {
  resendInvitation,
  resetFactorsOf,
  revokePassword,
  sendResetTo,
  setContacts,
  voidUndoLinks,
} from '@/journeys/admin/people/repairs';
import { endEveryonesSessions, endSessionsOf, revokeDevicesOf } from '@/journeys/admin/people/sign-outs';
import { LOCALES } from '@/messages/locales';
import { pageInput } from '@/platform/db/paging';
import { accountIdInput, idInput, lineInput, searchInput, typedInput } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import { adminProcedure, localeOfAdmin } from '../../admin-procedure';
import { ok, router } from '../../procedures';

const person = z.object({ userId: accountIdInput });
const name = z.string().max(1024).optional();
const role = lineInput(64).transform((typed) => typed.toUpperCase());
const kycStatus = z.enum(['NONE', 'PENDING', 'VERIFIED', 'REJECTED']);
const reference = lineInput(MAX_REFERENCE_LENGTH).nullable().optional();

const details = { companyId: reference, contactId: reference, metadata: metadataInput.optional() };

const personFields = z.object({
  email: typedInput.nullable().optional(),
  phone: typedInput.nullable().optional(),
  name: name.nullable(),
  role: role.optional(),
  active: z.boolean().optional(),
  emailVerified: z.boolean().optional(),
  phoneVerified: z.boolean().optional(),
  password: typedInput.optional(),
  ...details,
});

const peopleQuery = z.object({
  email: typedInput.optional(),
  phone: typedInput.optional(),
  search: searchInput,
  role: role.optional(),
  status: z.enum(['active', 'noPassword', 'disabled']).optional(),
  kycStatus: kycStatus.optional(),
  ...pageInput,
});

/** A mutation on one account of the admin's tenant, in a transaction. */
function onPerson<Input, Result>(
  act: (tx: Services, admin: Admin, account: Account, input: Input) => Promise<Result>,
) {
  return ({ ctx, input }: { ctx: { services: Services; admin: Admin }; input: Input & { userId: string } }) =>
    ok(
      withPerson(ctx.services, ctx.admin, input.userId, (tx, account) => act(tx, ctx.admin, account, input)),
    );
}

/** The same for one that hashes or counts a limit, and so must begin outside a transaction. */
function aboutPerson(act: (services: Services, admin: Admin, account: Account) => Promise<void>) {
  return async ({
    ctx: { services, admin },
    input: { userId },
  }: {
    ctx: { services: Services; admin: Admin };
    input: { userId: string };
  }) => ok(act(services, admin, await getAccount(services, { tenantId: admin.tenant.id, userId })));
}

export const peopleRouter = router({
  list: adminProcedure
    .input(peopleQuery.prefault({}))
    .query(({ ctx, input }) => ok(listPeople(ctx.services, ctx.admin.tenant, input))),

  get: adminProcedure
    .input(person)
    .query(({ ctx, input }) =>
      ok(getPerson(ctx.services, ctx.admin, input.userId, localeOfAdmin(ctx, ctx.admin))),
    ),

  create: adminProcedure
    .input(personFields.extend({ passwordHash: typedInput.optional(), locale: z.enum(LOCALES).optional() }))
    .mutation(({ ctx, input }) => ok(createPerson(ctx.services, ctx.admin, input))),

  change: adminProcedure
    .input(personFields.extend(person.shape))
    .mutation(({ ctx, input }) => ok(changePerson(ctx.services, ctx.admin, input.userId, input))),

  invite: adminProcedure
    .input(z.object({ email: typedInput, name, role: role.optional(), locale: z.enum(LOCALES).optional() }))
    .mutation(({ ctx, input }) => ok(invitePerson(ctx.services, ctx.admin, input))),

  resendInvitation: adminProcedure.input(person).mutation(onPerson(resendInvitation)),
  sendPasswordReset: adminProcedure.input(person).mutation(aboutPerson(sendResetTo)),
  revokePassword: adminProcedure.input(person).mutation(aboutPerson(revokePassword)),
  voidUndoLinks: adminProcedure.input(person).mutation(onPerson(voidUndoLinks)),

  setContact: adminProcedure
    .input(
      person.extend({ email: typedInput.nullable().optional(), phone: typedInput.nullable().optional() }),
    )
    .mutation(onPerson(setContacts)),

  update: adminProcedure.input(person.extend({ name, ...details })).mutation(onPerson(updateDetails)),

  changeRole: adminProcedure.input(person.extend({ role })).mutation(onPerson(changeRole)),

  disable: adminProcedure.input(person).mutation(onPerson(disablePerson)),
  enable: adminProcedure.input(person).mutation(onPerson(enablePerson)),
  unlock: adminProcedure.input(person).mutation(onPerson(unlockPerson)),
  resetFactors: adminProcedure.input(person).mutation(onPerson(resetFactorsOf)),
  delete: adminProcedure.input(person).mutation(onPerson(deletePerson)),

  endSessions: adminProcedure
    .input(person.extend({ sessionId: idInput.optional() }))
    .mutation(onPerson(endSessionsOf)),
  revokeDevices: adminProcedure
    .input(person.extend({ deviceId: idInput.optional() }))
    .mutation(onPerson(revokeDevicesOf)),

  endEveryonesSessions: adminProcedure.mutation(({ ctx }) =>
    ok(endEveryonesSessions(ctx.services, ctx.admin)),
  ),

  viewKycData: adminProcedure.input(person).mutation(onPerson(viewKycData)),
  reviewKyc: adminProcedure.input(person.extend({ kycStatus })).mutation(onPerson(reviewKyc)),
});
