import { z } from 'zod';
import { metadataInput } from '@/features/accounts/metadata';
import { MAX_ORGANIZATION_NAME } from '@/features/organizations/limits';
import {
  createOrganization,
  deleteOrganization,
  summarizeOrganization,
  updateOrganization,
} from '@/features/organizations/organizations';
import type { Admin } from '@/journeys/admin/admin';
import { fillFromCompanyIds, listOrganizations } from '@/journeys/organizations/listing';
import { type Manager, manage, openOrganization } from '@/journeys/organizations/manager';
import { approveDomain } from '@/journeys/organizations/settings';
import { pageInput } from '@/platform/db/paging';
import { accountIdInput, lineInput, searchInput } from '@/platform/inputs';
import { adminProcedure } from '../../admin-procedure';
import type { Context } from '../../context';
import { ok, router } from '../../procedures';
import { claimInput, managementProcedures, organizationInput } from '../organization-management';

const line = lineInput(MAX_ORGANIZATION_NAME);
const fields = z.object({
  name: line,
  externalId: line.nullable().optional(),
  metadata: metadataInput.optional(),
});

const organizationsQuery = z.object({
  search: searchInput,
  externalId: line.optional(),
  ...pageInput,
});

function managerOf(
  { admin: { tenant, origin, session } }: Context & { admin: Admin },
  organizationId: string,
): Manager {
  return { tenant, origin, organizationId, admin: session };
}

export const organizationsRouter = router({
  list: adminProcedure
    .input(organizationsQuery.prefault({}))
    .query(({ ctx, input }) => ok(listOrganizations(ctx.services, ctx.admin, input))),

  get: adminProcedure.input(organizationInput).query(async ({ ctx, input }) => {
    const organization = await openOrganization(ctx.services, managerOf(ctx, input.organizationId));
    return ok(summarizeOrganization(ctx.services, organization));
  }),

  create: adminProcedure
    .input(fields)
    .mutation(async ({ ctx: { services, admin }, input }) =>
      ok(
        summarizeOrganization(
          services,
          await createOrganization(services, admin.origin, admin.tenant.id, input),
        ),
      ),
    ),

  update: adminProcedure
    .input(fields.partial().extend(organizationInput.shape))
    .mutation(({ ctx, input }) =>
      ok(
        manage(ctx.services, managerOf(ctx, input.organizationId), async (tx, before) =>
          summarizeOrganization(tx, await updateOrganization(tx, ctx.admin.origin, before, input)),
        ),
      ),
    ),

  delete: adminProcedure
    .input(organizationInput)
    .mutation(({ ctx, input }) =>
      ok(
        manage(ctx.services, managerOf(ctx, input.organizationId), (tx, row) =>
          deleteOrganization(tx, ctx.admin.origin, row),
        ),
      ),
    ),

  fillFromCompanyIds: adminProcedure
    .input(
      z
        .object({ cursor: accountIdInput.describe('The `nextCursor` of the last reply').optional() })
        .prefault({}),
    )
    .mutation(({ ctx, input }) => ok(fillFromCompanyIds(ctx.services, ctx.admin, input.cursor))),

  approveDomain: adminProcedure
    .input(claimInput)
    .mutation(({ ctx, input }) =>
      ok(approveDomain(ctx.services, managerOf(ctx, input.organizationId), input)),
    ),

  ...managementProcedures(adminProcedure, managerOf),
});
