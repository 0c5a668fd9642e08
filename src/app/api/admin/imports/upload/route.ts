import { z } from 'zod';
import { type RouteHandler, route } from '@/app/_lib/route';
import { storePart } from '@/features/imports/uploads/parts';
import { readBodyBytes } from '@/platform/http/request-body';
import { idInput } from '@/platform/inputs';
import { requireAdmin } from '@/trpc/admin-procedure';

const partQuery = z.object({ importId: idInput, part: z.coerce.number().int().min(0) });

export const POST: RouteHandler = route(async (context) => {
  const { tenant } = await requireAdmin(context, 'write');
  const { importId, part } = partQuery.parse(Object.fromEntries(context.query));
  await storePart(
    context.services,
    { tenantId: tenant.id, importId },
    part,
    await readBodyBytes(context.request),
  );
  return { stored: true };
});
