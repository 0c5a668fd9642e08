import { z } from 'zod';
import { getSummary } from '@/journeys/admin/people/summary';
import { accountIdInput } from '@/platform/inputs';
import { appRouter } from '@/trpc/router';
import { expose, route } from '../api-key-guard';
import type { RestContext } from '../route';

const { people } = appRouter.admin;

/** The reply of a route that changes a person: the person as they now are. */
export const theUser = (_: unknown, { services, caller }: RestContext, { userId }: { userId: string }) =>
  getSummary(services, { tenantId: caller.tenant.id, userId });

export const users = {
  about: "The people who can sign in to the tenant's portal.",
  routes: {
    listUsers: expose('GET /users', people.list, {
      summary: 'List users',
      description:
        'Newest first. `email` and `phone` find the one person who has it, however it is spelled. `search` also takes an id or the beginnings of a name, and `tooMany` says that more names match than are listed.',
      example: { limit: 10 },
    }),
    createUser: expose('POST /users', people.create, {
      summary: 'Create a user',
      description:
        'Needs an `email` or a `phone`, and mails nobody. Give a `password`, or the `passwordHash` that another system made, or neither. The role cannot be `ADMIN`.',
      example: {
        email: 'mai@example.com',
        name: 'Mai Tran',
        emailVerified: true,
        metadata: { plan: 'gold' },
      },
      createsUser: true,
    }),
    getUser: route('GET /users/{id}', {
      summary: 'Get a user',
      description: 'Someone who was deleted is not found.',
      input: z.object({ id: accountIdInput }),
      run: ({ services, caller }, { id }) => getSummary(services, { tenantId: caller.tenant.id, userId: id }),
    }),
    updateUser: expose('PATCH /users/{id=userId}', people.change, {
      summary: 'Change a user',
      description:
        "Makes all the changes or none. What is left out stays, null clears, and `metadata` is replaced whole. A new email, phone, password or role ends the person's sessions, as does `active: false`. A key cannot make an admin, nor change an admin's email, phone or password.",
      example: { name: 'Mai Nguyen', metadata: { plan: 'silver' } },
      covers: [people.update, people.changeRole, people.disable, people.enable, people.setContact],
    }),
    deleteUser: expose('DELETE /users/{id=userId}', people.delete, {
      summary: 'Delete a user',
      description: "Erases the person's data for good. The last admin cannot be deleted.",
    }),
    inviteUser: expose('POST /invitations', people.invite, {
      summary: 'Invite a user',
      description: 'Creates a user without a password, and mails them a link with which to choose one.',
      example: { email: 'ken@example.com', name: 'Ken Sato', locale: 'ja' },
      createsUser: true,
    }),
    resendInvitation: expose('POST /users/{id=userId}/resend-invitation', people.resendInvitation, {
      summary: 'Send an invitation again',
      description: 'Mails a new link to someone who has no password yet.',
      status: 200,
      reply: theUser,
    }),
    getKycData: expose('POST /users/{id=userId}/kyc/view', people.viewKycData, {
      summary: 'Read identity documents',
      description: 'Returns the KYC data as it was stored. Each reading is in the audit log.',
      status: 200,
    }),
    reviewKyc: expose('PATCH /users/{id=userId}/kyc', people.reviewKyc, {
      summary: 'Record an identity review',
      description: "Sets the person's KYC status.",
      example: { kycStatus: 'VERIFIED' },
      reply: theUser,
    }),
  },
};
