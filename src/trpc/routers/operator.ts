import { newApiKeyInput } from '@/features/api-keys/api-keys';
import { listAdmins, recoverAdmin } from '@/journeys/operator/admins';
import { needsAttention } from '@/journeys/operator/attention';
import {
  jobInput,
  newTenantInput,
  periodInput,
  recoveryInput,
  slugInput,
  tenantChangesInput,
  tenantsQuery,
} from '@/journeys/operator/inputs';
import { queueState, retryJob } from '@/journeys/operator/queue';
import { describeTenant, searchTenants } from '@/journeys/operator/tenant-list';
import { addTenant, changeTenant, createTenantKey, removeTenant } from '@/journeys/operator/tenants';
import { overallUsage, usageOfTenant } from '@/journeys/operator/usage';
import { pageInput } from '@/platform/db/paging';
import { operatorProcedure } from '../operator-procedure';
import { ok, router } from '../procedures';

const tenants = router({
  list: operatorProcedure
    .input(tenantsQuery.prefault({}))
    .query(({ ctx, input }) => ok(searchTenants(ctx.services, input))),

  get: operatorProcedure
    .input(slugInput)
    .query(({ ctx, input }) => ok(describeTenant(ctx.services, input.slug))),

  create: operatorProcedure
    .input(newTenantInput)
    .mutation(({ ctx, input }) => ok(addTenant(ctx.services, ctx.operator.origin, input))),

  update: operatorProcedure
    .input(tenantChangesInput)
    .mutation(({ ctx, input }) => ok(changeTenant(ctx.services, ctx.operator.origin, input))),

  delete: operatorProcedure
    .input(slugInput)
    .mutation(({ ctx, input }) => ok(removeTenant(ctx.services, ctx.operator.origin, input.slug))),

  createApiKey: operatorProcedure
    .input(slugInput.extend(newApiKeyInput.shape))
    .mutation(({ ctx, input }) => ok(createTenantKey(ctx.services, ctx.operator.origin, input))),

  admins: operatorProcedure
    .input(slugInput.extend({ ...pageInput }))
    .query(({ ctx, input }) => ok(listAdmins(ctx.services, input))),

  recoverAdmin: operatorProcedure
    .input(recoveryInput)
    .mutation(({ ctx, input }) => ok(recoverAdmin(ctx.services, ctx.operator.origin, input))),

  usage: operatorProcedure
    .input(slugInput.extend(periodInput.shape))
    .query(({ ctx, input }) => ok(usageOfTenant(ctx.services, input.slug, input.days))),
});

export const operatorRouter = router({
  tenants,

  usage: operatorProcedure
    .input(periodInput.prefault({}))
    .query(({ ctx, input }) => ok(overallUsage(ctx.services, input.days))),

  attention: operatorProcedure.query(({ ctx }) => ok(needsAttention(ctx.services))),

  queue: operatorProcedure.query(({ ctx }) => ok(queueState(ctx.services))),

  retryJob: operatorProcedure
    .input(jobInput)
    .mutation(({ ctx, input }) => ok(retryJob(ctx.services, ctx.operator.origin, input.jobId))),
});
