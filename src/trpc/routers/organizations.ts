import { z } from 'zod';
import { actingAs } from '@/features/audit/record';
import { acceptAsNewcomer, acceptAsSignedIn } from '@/journeys/organizations/accept';
import { switchOrganization } from '@/journeys/organizations/enter';
import { joinByDomain, leaveOrganization, ownOrganizations } from '@/journeys/organizations/own';
import type { Caller } from '@/journeys/self-service/caller';
import { replyToSignIn } from '@/journeys/sign-in/browser-reply';
import { tokenInput, typedInput } from '@/platform/inputs';
import type { Context } from '../context';
import { accountProcedure, credentialProcedure, ok, router, sessionProcedure } from '../procedures';
import { managementProcedures, organizationInput } from './organization-management';

export const organizationsRouter = router({
  mine: accountProcedure.query(({ ctx }) => ok(ownOrganizations(ctx.services, ctx.caller))),

  switch: sessionProcedure
    .input(organizationInput)
    .mutation(({ ctx, input }) =>
      ok(switchOrganization(ctx.services, ctx.visitor, ctx.session, input.organizationId)),
    ),

  join: accountProcedure
    .input(organizationInput)
    .mutation(({ ctx, input }) => ok(joinByDomain(ctx.services, ctx.caller, input.organizationId))),

  leave: accountProcedure
    .input(organizationInput)
    .mutation(({ ctx, input }) => ok(leaveOrganization(ctx.services, ctx.caller, input.organizationId))),

  accept: accountProcedure
    .input(z.object({ invitation: tokenInput }))
    .mutation(({ ctx, input }) => ok(acceptAsSignedIn(ctx.services, ctx.caller, input.invitation))),

  acceptAsNewcomer: credentialProcedure
    .input(z.object({ token: tokenInput, password: typedInput, name: z.string().max(1024).optional() }))
    .mutation(async ({ ctx, input }) => {
      const outcome = await acceptAsNewcomer(ctx.services, ctx.visitor, input);
      return ok(replyToSignIn(ctx.services, ctx.responseHeaders, outcome));
    }),

  manage: router(
    managementProcedures(accountProcedure, ({ caller }: Context & { caller: Caller }, organizationId) => {
      const { visitor, session, account } = caller;
      const origin = actingAs(visitor, `user:${account.id}`);
      return { tenant: account.tenant, organizationId, origin, owner: session };
    }),
  ),
});
