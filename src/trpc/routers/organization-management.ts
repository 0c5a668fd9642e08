import { z } from 'zod';
import { directoryLog } from '@/journeys/directory/log';
import {
  createDirectoryToken,
  directoryOverview,
  listDirectoryGroups,
  mapDirectoryGroup,
  revokeDirectoryToken,
} from '@/journeys/directory/settings';
import { invite, revokeInvitation } from '@/journeys/organizations/invitations';
import { organizationLog } from '@/journeys/organizations/log';
import type { Manager } from '@/journeys/organizations/manager';
import { answerRequest, dismissMember, listMembers, setMember } from '@/journeys/organizations/members';
import {
  checkDomain,
  claimDomain,
  overviewOf,
  removeDomain,
  setPolicy,
} from '@/journeys/organizations/settings';
import { LOCALES } from '@/messages/locales';
import { cursorInput, pageInput, pageSizeInput } from '@/platform/db/paging';
import { accountIdInput, idInput, lineInput, typedInput } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import type { Context } from '../context';
import { ok, type publicProcedure } from '../procedures';

export const organizationInput = z.object({ organizationId: idInput });
export const claimInput = organizationInput.extend({ emailDomainId: idInput });
const member = organizationInput.extend({ userId: accountIdInput });
const role = lineInput(64).optional();
const listPage = organizationInput.extend({ ...pageInput });
const logPage = organizationInput.extend({ cursor: cursorInput(/\d{1,18}/), limit: pageSizeInput });

/**
 * What owners and a tenant's admins can both do, written once. `managerOf` reads the context that `guard`
 * leaves, which tRPC's types cannot carry through a function.
 */
export function managementProcedures<Guarded extends Context>(
  guard: { _def: unknown },
  managerOf: (ctx: Guarded, organizationId: string) => Manager,
) {
  const procedure = guard as typeof publicProcedure;
  const run =
    <Input, Result>(act: (services: Services, manager: Manager, input: Input) => Promise<Result>) =>
    ({ ctx, input }: { ctx: Context; input: Input & { organizationId: string } }) =>
      ok(act(ctx.services, managerOf(ctx as Guarded, input.organizationId), input));

  return {
    overview: procedure.input(organizationInput).query(run(overviewOf)),
    setPolicy: procedure
      .input(
        organizationInput.extend({
          requireSecondFactor: z.boolean().optional(),
          joining: z.enum(['request', 'automatic']).optional(),
        }),
      )
      .mutation(run(setPolicy)),
    log: procedure.input(logPage).query(run(organizationLog)),

    members: procedure.input(listPage).query(run(listMembers)),
    setMember: procedure.input(member.extend({ role })).mutation(run(setMember)),
    removeMember: procedure.input(member).mutation(run(dismissMember)),
    answerRequest: procedure
      .input(organizationInput.extend({ requesterId: accountIdInput, approve: z.boolean() }))
      .mutation(run(answerRequest)),

    invite: procedure
      .input(organizationInput.extend({ email: typedInput, role, locale: z.enum(LOCALES).optional() }))
      .mutation(run(invite)),
    revokeInvitation: procedure
      .input(organizationInput.extend({ invitationId: idInput }))
      .mutation(run(revokeInvitation)),

    claimDomain: procedure.input(organizationInput.extend({ domain: typedInput })).mutation(run(claimDomain)),
    checkDomain: procedure.input(claimInput).mutation(run(checkDomain)),
    removeDomain: procedure.input(claimInput).mutation(run(removeDomain)),

    directory: procedure.input(organizationInput).query(run(directoryOverview)),
    directoryLog: procedure.input(logPage).query(run(directoryLog)),
    createDirectoryToken: procedure
      .input(organizationInput.extend({ name: lineInput(64) }))
      .mutation(run(createDirectoryToken)),
    revokeDirectoryToken: procedure
      .input(organizationInput.extend({ tokenId: idInput }))
      .mutation(run(revokeDirectoryToken)),
    directoryGroups: procedure.input(listPage).query(run(listDirectoryGroups)),
    mapDirectoryGroup: procedure
      .input(organizationInput.extend({ groupId: idInput, role: lineInput(64).nullable() }))
      .mutation(run(mapDirectoryGroup)),
  };
}
