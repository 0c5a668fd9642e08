import { z } from 'zod';
import { listAcceptances } from '@/journeys/admin/pages/acceptances';
import { pagesInput } from '@/journeys/admin/pages/input';
import { pageSettingsOf, updatePages } from '@/journeys/admin/pages/pages';
import { pageInput } from '@/platform/db/paging';
import { accountIdInput, termsVersionInput } from '@/platform/inputs';
import { adminProcedure } from '../../admin-procedure';
import { ok, router } from '../../procedures';

export const pagesRouter = router({
  get: adminProcedure.query(({ ctx }) => ok(pageSettingsOf(ctx.admin.tenant))),

  listAcceptances: adminProcedure
    .input(
      z.object({
        userId: accountIdInput.optional(),
        version: termsVersionInput.optional(),
        ...pageInput,
      }),
    )
    .query(({ ctx, input }) => ok(listAcceptances(ctx.services, ctx.admin, input))),

  update: adminProcedure
    .input(pagesInput)
    .mutation(({ ctx, input }) => ok(updatePages(ctx.services, ctx.admin, input))),
});
