import { z } from 'zod';
import { type RouteHandler, route } from '@/app/_lib/route';
import { problemTable } from '@/features/imports/uploads/report';
import { csvResponse } from '@/platform/csv/write';
import { idInput } from '@/platform/inputs';
import { localeOfAdmin, requireAdmin } from '@/trpc/admin-procedure';

export const GET: RouteHandler = route(async (context) => {
  const { services, query } = context;
  const admin = await requireAdmin(context, 'read');
  const { importId } = z.object({ importId: idInput }).parse(Object.fromEntries(query));
  return csvResponse(
    'import-problems.csv',
    await problemTable(services, { tenantId: admin.tenant.id, importId }, localeOfAdmin(context, admin)),
  );
});
