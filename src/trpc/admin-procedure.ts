import type { Admin } from '@/features/admin/admin';
import { isAdmin } from '@/features/tenants/roles';
import { getTenant } from '@/features/tenants/tenants';
import { AppError } from '@/platform/errors';
import { assertCanonicalHost } from '@/platform/http/origin';
import type { Context } from './context';
import { publicProcedure } from './procedures';

/** Also the guard of the console's plain routes, such as uploads and downloads. */
export async function requireAdmin(ctx: Context, _access: 'read' | 'write'): Promise<Admin> {
  const { services, visitor } = ctx;
  const session = await ctx.findSession();
  if (!session) throw new AppError('UNAUTHORIZED');
  assertCanonicalHost(visitor);
  if (!isAdmin(session.user)) throw new AppError('FORBIDDEN');
  const { userId, tenantId } = session;
  const origin = { address: visitor.address, userAgent: visitor.userAgent, actor: `user:${userId}` };
  return { tenant: await getTenant(services, tenantId), userId, origin };
}

/** The tenant comes from the caller's credentials, never from input. */
export const adminProcedure = publicProcedure.use(async ({ ctx, type, next }) =>
  next({ ctx: { admin: await requireAdmin(ctx, type === 'query' ? 'read' : 'write') } }),
);
