import { z } from 'zod';
import { EVENT_TYPES } from '@/features/outbox/event-types';
import { listDeliveries, resendDelivery, sendTestEvent } from '@/features/webhooks/deliveries';
import { createEndpoint, deleteEndpoint, listEndpoints, updateEndpoint } from '@/features/webhooks/endpoints';
import { rotateSecret } from '@/features/webhooks/secrets';
import { pageInput } from '@/platform/db/paging';
import { idInput, overlapHoursInput } from '@/platform/inputs';
import { adminProcedure } from '../../admin-procedure';
import { ok, router } from '../../procedures';

const url = z.string().trim().min(1).max(2048);
const events = z.array(z.enum(EVENT_TYPES)).max(100);

const endpointProcedure = adminProcedure
  .input(z.object({ endpointId: idInput }))
  .use(({ ctx, input: { endpointId }, next }) =>
    next({ ctx: { endpoint: { tenantId: ctx.admin.tenant.id, endpointId } } }),
  );

export const webhooksRouter = router({
  list: adminProcedure.query(({ ctx: { services, admin } }) => ok(listEndpoints(services, admin.tenant.id))),

  create: adminProcedure
    .input(z.object({ url, events: events.optional() }))
    .mutation(({ ctx: { services, admin }, input }) =>
      ok(createEndpoint(services, admin.origin, admin.tenant.id, input)),
    ),

  update: endpointProcedure
    .input(z.object({ url: url.optional(), events: events.optional(), enabled: z.boolean().optional() }))
    .mutation(({ ctx, input }) => ok(updateEndpoint(ctx.services, ctx.admin.origin, ctx.endpoint, input))),

  delete: endpointProcedure.mutation(({ ctx }) =>
    ok(deleteEndpoint(ctx.services, ctx.admin.origin, ctx.endpoint)),
  ),

  rotateSecret: endpointProcedure
    .input(z.object({ overlapHours: overlapHoursInput }))
    .mutation(({ ctx, input }) =>
      ok(rotateSecret(ctx.services, ctx.admin.origin, ctx.endpoint, input.overlapHours)),
    ),

  sendTest: endpointProcedure.mutation(({ ctx }) =>
    ok(sendTestEvent(ctx.services, ctx.admin.origin, ctx.endpoint)),
  ),

  deliveries: endpointProcedure
    .input(
      z.object({
        status: z.enum(['pending', 'delivered', 'failed']).optional(),
        ...pageInput,
      }),
    )
    .query(({ ctx, input }) => ok(listDeliveries(ctx.services, ctx.endpoint, input))),

  resend: adminProcedure
    .input(z.object({ deliveryId: idInput }))
    .mutation(({ ctx: { services, admin }, input }) =>
      ok(resendDelivery(services, admin.origin, admin.tenant.id, input.deliveryId)),
    ),
});
