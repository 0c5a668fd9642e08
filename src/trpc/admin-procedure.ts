import { checkApiKey, isApiKey } from '@/features/api-keys/check';
import { actingAs } from '@/features/audit/record';
import { assertCustomerTenant } from '@/features/tenants/operators';
import { isAdmin } from '@/features/tenants/roles';
import { getTenant } from '@/features/tenants/tenants';
import { type Admin, assertInPerson } from '@/journeys/admin/admin';
import { chooseLocale, type Locale } from '@/messages/locales';
import type { ApiKeyAccess } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import { assertCanonicalHost } from '@/platform/http/origin';
import type { Context } from './context';
import { publicProcedure } from './procedures';

/**
 * Also the guard of the console's plain routes, such as uploads and downloads. An API key is judged alone:
 * a cookie that comes with it adds nothing to its powers.
 */
export function requireAdmin(ctx: Context, access: ApiKeyAccess): Promise<Admin> {
  const { bearer } = ctx.visitor;
  return isApiKey(bearer) ? adminByKey(ctx, bearer, access) : adminBySession(ctx);
}

/** A request's key is checked and counted once, however many procedures the request calls. */
const checkedKeys = new WeakMap<Context['visitor'], ReturnType<typeof checkApiKey>>();

/** An operator key is an API key of the operators' tenant. Neither kind opens what the other is for. */
export async function requireKey(
  { services, visitor }: Context,
  key: string,
  needed: ApiKeyAccess,
  kind: 'tenant' | 'operator',
): ReturnType<typeof checkApiKey> {
  assertCanonicalHost(visitor);
  const checked = checkedKeys.get(visitor) ?? checkApiKey(services, key);
  checkedKeys.set(visitor, checked);
  const row = await checked;
  if (row.tenant.forOperators !== (kind === 'operator')) {
    throw new AppError('FORBIDDEN', { message: `operator.errors.${kind}KeyNeeded` });
  }
  if (needed === 'write' && row.access !== 'write') {
    throw new AppError('FORBIDDEN', { message: 'developers.errors.keyReadOnly' });
  }
  return row;
}

async function adminByKey(ctx: Context, key: string, needed: ApiKeyAccess): Promise<Admin> {
  const { id, tenant } = await requireKey(ctx, key, needed, 'tenant');
  return { tenant, origin: actingAs(ctx.visitor, `key:${id}`) };
}

async function adminBySession({ services, visitor, findSession }: Context): Promise<Admin> {
  const session = await findSession();
  if (!session) throw new AppError('UNAUTHORIZED');
  assertCanonicalHost(visitor);
  if (!isAdmin(session.user)) throw new AppError('FORBIDDEN');
  const { userId, tenantId } = session;
  const origin = actingAs(visitor, `user:${userId}`);
  return { tenant: await getTenant(services, tenantId), session, origin };
}

export function localeOfAdmin({ visitor }: Context, { session, tenant }: Admin): Locale {
  return chooseLocale({ ...visitor, account: session?.locales.account, tenant: tenant.defaultLocale });
}

/** All that the operators' own tenant has. Its policy is fixed, and a new area is closed to it until named here. */
const OPEN_TO_OPERATORS = /^admin\.(people|audit|apiKeys|webhooks)\./;

/** The tenant comes from the caller's credentials, never from input. */
export const adminProcedure = publicProcedure.use(async ({ ctx, type, path, next }) => {
  const admin = await requireAdmin(ctx, type === 'query' ? 'read' : 'write');
  if (!OPEN_TO_OPERATORS.test(path)) assertCustomerTenant(admin.tenant);
  return next({ ctx: { admin } });
});

export const sensitiveAdminProcedure = adminProcedure.use(({ ctx, next }) => {
  assertInPerson(ctx.services, ctx.admin);
  return next();
});
