import { type RouteHandler, route } from '@/app/_lib/route';
import { AppError } from '@/platform/errors';

export const GET: RouteHandler = route(async ({ findSession }) => {
  const session = await findSession();
  if (!session) throw new AppError('UNAUTHORIZED');
  return { userId: session.userId, tenant: session.tenant.slug };
});
