import { z } from 'zod';
import { actingAs } from '@/features/audit/record';
import { attemptsOf } from '@/features/connections/attempts';
import type { Caller } from '@/journeys/self-service/caller';
import { connectionInput, createInput, updateInput } from '@/journeys/sso/inputs';
import { type Keeper, openConnection } from '@/journeys/sso/keeper';
import { createConnection, deleteConnection, unlinkPerson, updateConnection } from '@/journeys/sso/manage';
import { requireProvider } from '@/journeys/sso/require';
import { listConnections, summarize } from '@/journeys/sso/summary';
import { pageInput } from '@/platform/db/paging';
import { idInput, typedInput } from '@/platform/inputs';
import type { Services } from '@/platform/services';
import { adminProcedure } from '../admin-procedure';
import type { Context } from '../context';
import { accountProcedure, ok, type publicProcedure, router } from '../procedures';

const listInput = z.object({
  organizationId: idInput.optional(),
  tenantWide: z.boolean().describe('Only those that belong to no organization').optional(),
  ...pageInput,
});

/** The same for owners and admins. `keeperOf` reads the context that `guard` leaves. */
function connectionsRouter<Guarded extends Context>(
  guard: { _def: unknown },
  keeperOf: (ctx: Guarded) => Keeper,
) {
  const procedure = guard as typeof publicProcedure;
  const run =
    <Input, Result>(act: (services: Services, keeper: Keeper, input: Input) => Promise<Result>) =>
    ({ ctx, input }: { ctx: Context; input: Input }) =>
      ok(act(ctx.services, keeperOf(ctx as Guarded), input));
  const open = (ctx: Context, connectionId: string) =>
    openConnection(ctx.services, keeperOf(ctx as Guarded), connectionId);

  return router({
    list: procedure.input(listInput.prefault({})).query(run(listConnections)),
    get: procedure
      .input(connectionInput)
      .query(async ({ ctx, input }) => ok(summarize(ctx.services, await open(ctx, input.connectionId)))),
    attempts: procedure
      .input(connectionInput)
      .query(async ({ ctx, input }) =>
        ok({ attempts: await attemptsOf(ctx.services, await open(ctx, input.connectionId)) }),
      ),
    create: procedure.input(createInput).mutation(run(createConnection)),
    update: procedure.input(updateInput).mutation(run(updateConnection)),
    unlink: procedure.input(connectionInput.extend({ email: typedInput })).mutation(run(unlinkPerson)),
    delete: procedure.input(connectionInput).mutation(run(deleteConnection)),
    require: procedure
      .input(z.object({ organizationId: idInput, required: z.boolean() }))
      .mutation(run(requireProvider)),
  });
}

export const adminConnectionsRouter = connectionsRouter(
  adminProcedure,
  ({ admin }: Context & { admin: Keeper }) => admin,
);

export const ownersConnectionsRouter = connectionsRouter(
  accountProcedure,
  ({ caller: { visitor, session, account } }: Context & { caller: Caller }) => ({
    tenant: account.tenant,
    origin: actingAs(visitor, `user:${account.id}`),
    session,
    isOwner: true,
  }),
);
