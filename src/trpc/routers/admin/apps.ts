import { z } from 'zod';
import { getApp, listApps } from '@/features/apps/apps';
import { rotateClientSecret } from '@/features/apps/clients';
import { appChangesInput, newAppInput } from '@/features/apps/inputs';
import { createApp, deleteApp, updateApp } from '@/features/apps/manage';
import { listFailures } from '@/features/openid/failures';
import { listKeys, rotateKey } from '@/features/openid/keys';
import { listLogouts, resendLogouts } from '@/features/openid/logout-deliveries';
import { pageInput } from '@/platform/db/paging';
import { idInput, overlapHoursInput } from '@/platform/inputs';
import { adminProcedure } from '../../admin-procedure';
import { ok, router } from '../../procedures';

const appProcedure = adminProcedure
  .input(z.object({ appId: idInput }))
  .use(({ ctx, input: { appId }, next }) => next({ ctx: { app: { tenantId: ctx.admin.tenant.id, appId } } }));

export const appsRouter = router({
  list: adminProcedure.query(({ ctx: { services, admin } }) => ok(listApps(services, admin.tenant.id))),

  get: appProcedure.query(({ ctx }) => ok(getApp(ctx.services, ctx.app))),

  create: adminProcedure
    .input(newAppInput)
    .mutation(({ ctx: { services, admin }, input }) =>
      ok(createApp(services, admin.origin, admin.tenant.id, input)),
    ),

  update: appProcedure
    .input(appChangesInput)
    .mutation(({ ctx, input }) => ok(updateApp(ctx.services, ctx.admin.origin, ctx.app, input))),

  delete: appProcedure.mutation(({ ctx }) => ok(deleteApp(ctx.services, ctx.admin.origin, ctx.app))),

  rotateSecret: appProcedure
    .input(z.object({ overlapHours: overlapHoursInput }))
    .mutation(({ ctx, input }) =>
      ok(rotateClientSecret(ctx.services, ctx.admin.origin, ctx.app, input.overlapHours)),
    ),

  failures: appProcedure.query(({ ctx }) => ok(listFailures(ctx.services, ctx.app))),

  logouts: appProcedure
    .input(z.object({ ...pageInput }))
    .query(({ ctx, input: { cursor, limit } }) => ok(listLogouts(ctx.services, ctx.app, { cursor, limit }))),

  resendLogouts: appProcedure.mutation(({ ctx }) =>
    ok(resendLogouts(ctx.services, ctx.admin.origin, ctx.app)),
  ),

  signingKeys: adminProcedure.query(({ ctx: { services, admin } }) =>
    ok(listKeys(services, admin.tenant.id)),
  ),

  rotateSigningKey: adminProcedure
    .input(z.object({ revoke: z.boolean().optional() }))
    .mutation(({ ctx: { services, admin }, input }) =>
      ok(rotateKey(services, admin.origin, admin.tenant.id, input)),
    ),
});
