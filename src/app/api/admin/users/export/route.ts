import { type RouteHandler, route } from '@/app/_lib/route';
import { exportUsers } from '@/features/imports/export';
import { csvResponse } from '@/platform/csv/write';
import { requireAdmin } from '@/trpc/admin-procedure';

export const GET: RouteHandler = route(async (context) => {
  const { tenant, origin } = await requireAdmin(context, 'read');
  return csvResponse(`${tenant.slug}-people.csv`, await exportUsers(context.services, origin, tenant.id));
});
