import { z } from 'zod';
import { decideRequest, deleteRequest, listRequests } from '@/journeys/get-started/eligibility/review';
import { pageInput } from '@/platform/db/paging';
import { idInput } from '@/platform/inputs';
import { adminProcedure } from '../../admin-procedure';
import { ok, router } from '../../procedures';

const status = z.enum(['pending', 'eligible', 'ineligible']);
const filter = z.object({
  status: status.optional(),
  search: z.string().max(64).optional(),
  ...pageInput,
});

export const eligibilityRouter = router({
  list: adminProcedure
    .input(filter.prefault({}))
    .query(({ ctx, input }) => ok(listRequests(ctx.services, ctx.admin, input))),

  decide: adminProcedure
    .input(z.object({ id: idInput, status }))
    .mutation(({ ctx, input }) => ok(decideRequest(ctx.services, ctx.admin, input))),

  delete: adminProcedure
    .input(z.object({ id: idInput }))
    .mutation(({ ctx, input }) => ok(deleteRequest(ctx.services, ctx.admin, input.id))),
});
