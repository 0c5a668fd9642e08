import { z } from 'zod';
import { getAccount, keyOf } from '@/features/accounts/accounts';
import { CHOICES, settleConflict, viewConflict } from '@/journeys/get-started/aftercare/settle-conflict';
import { listTroubledSignUps } from '@/journeys/get-started/aftercare/troubled';
import { externalIdsOf } from '@/journeys/get-started/external-links';
import { testIntegration } from '@/journeys/get-started/integrations/health';
import {
  removeIntegration,
  salesforceInput,
  saveSalesforce,
  saveWhmcs,
  viewIntegrations,
  whmcsInput,
} from '@/journeys/get-started/integrations/manage';
import { accountIdInput, idInput } from '@/platform/inputs';
import { adminProcedure } from '../../admin-procedure';
import { ok, router } from '../../procedures';

const kindInput = z.object({ kind: z.enum(['whmcs', 'salesforce']) });

export const integrationsRouter = router({
  get: adminProcedure.query(({ ctx }) => ok(viewIntegrations(ctx.services, ctx.admin))),

  saveWhmcs: adminProcedure
    .input(whmcsInput)
    .mutation(({ ctx, input }) => ok(saveWhmcs(ctx.services, ctx.admin, input))),

  saveSalesforce: adminProcedure
    .input(salesforceInput)
    .mutation(({ ctx, input }) => ok(saveSalesforce(ctx.services, ctx.admin, input))),

  test: adminProcedure
    .input(kindInput)
    .mutation(({ ctx, input }) => ok(testIntegration(ctx.services, ctx.admin, input.kind))),

  remove: adminProcedure
    .input(kindInput)
    .mutation(({ ctx, input }) => ok(removeIntegration(ctx.services, ctx.admin, input.kind))),

  troubledSignUps: adminProcedure.query(({ ctx }) => ok(listTroubledSignUps(ctx.services, ctx.admin))),

  conflict: adminProcedure
    .input(z.object({ signUpId: idInput }))
    .query(({ ctx, input }) => ok(viewConflict(ctx.services, ctx.admin, input.signUpId))),

  settleConflict: adminProcedure
    .input(z.object({ signUpId: idInput, choice: z.enum(CHOICES) }))
    .mutation(({ ctx, input }) => ok(settleConflict(ctx.services, ctx.admin, input))),

  linksOf: adminProcedure.input(z.object({ userId: accountIdInput })).query(async ({ ctx, input }) => {
    const account = await getAccount(ctx.services, { tenantId: ctx.admin.tenant.id, userId: input.userId });
    return ok(externalIdsOf(ctx.services, keyOf(account)));
  }),
});
