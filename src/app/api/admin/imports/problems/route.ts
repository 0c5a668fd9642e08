import { z } from 'zod';
import { type RouteHandler, route } from '@/app/_lib/route';
import { problemTable } from '@/features/imports/uploads/report';
import { localeOfRequest } from '@/features/sessions/request-locale';
import { csvResponse } from '@/platform/csv/write';
import { idInput } from '@/platform/inputs';
import { requireAdmin } from '@/trpc/admin-procedure';

export const GET: RouteHandler = route(async (context) => {
  const { services, visitor, query } = context;
  const { tenant } = await requireAdmin(context, 'read');
  const { importId } = z.object({ importId: idInput }).parse(Object.fromEntries(query));
  const locale = await localeOfRequest(services, visitor, await context.findSession(), tenant.slug);
  return csvResponse(
    'import-problems.csv',
    await problemTable(services, { tenantId: tenant.id, importId }, locale),
  );
});
