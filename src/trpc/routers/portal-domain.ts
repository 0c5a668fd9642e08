import { z } from 'zod';
import {
  getPrimaryDomain,
  registerOwnDomain,
  removeOwnDomain,
  verifyOwnDomain,
} from '@/journeys/admin/domain-settings';
import { exchangeHandoff, exchangeInput } from '@/journeys/handoff/exchange';
import { handoffStatistics, statisticsInput } from '@/journeys/handoff/statistics';
import { typedInput } from '@/platform/inputs';
import { adminProcedure } from '../admin-procedure';
import { ok, publicProcedure, router } from '../procedures';
import { domainProcedure } from './admin/domains';

/** The settings here mean the primary domain. `admin.domains` reaches them all. */
export const portalDomainRouter = router({
  get: domainProcedure.query(({ ctx }) => ok(getPrimaryDomain(ctx.services, ctx.admin))),

  register: domainProcedure
    .input(z.object({ domain: typedInput }))
    .mutation(({ ctx, input }) => ok(registerOwnDomain(ctx.services, ctx.admin, input.domain))),

  verify: domainProcedure.mutation(({ ctx }) => ok(verifyOwnDomain(ctx.services, ctx.admin))),

  remove: domainProcedure.mutation(({ ctx }) => ok(removeOwnDomain(ctx.services, ctx.admin))),

  statistics: adminProcedure
    .input(statisticsInput)
    .query(({ ctx, input }) => ok(handoffStatistics(ctx.services, ctx.admin.tenant.id, input))),

  createSession: publicProcedure
    .input(exchangeInput)
    .mutation(({ ctx, input }) =>
      ok(exchangeHandoff(ctx.services, ctx.visitor, ctx.responseHeaders, input.ott)),
    ),
});
