import { type Origin, recordEvent } from '@/features/audit/record';
import { lockRoles } from '@/features/tenants/roles';
import { changedFields } from '@/platform/changed-fields';
import type { Tenant } from '@/platform/db/models';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction } from '@/platform/db/transaction';
import { AppError, invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { type Allow, hasRule } from './access';
import { leadsBackHome, parseAddress } from './address';
import { type AppKey, type AppSummary, appsOf, getApp, type StoredApp } from './apps';
import { createClient, refuseClientSettings, updateClient } from './clients';
import type { AppChanges, NewApp } from './inputs';
import { foldCase } from './path-readings';
import { signEveryoneOut, signOutRefused } from './sign-outs';

export const MAX_APPS = 50;

/** The reply for an OpenID app that is not public holds its secret, which is not told again. */
export function createApp(
  services: Services,
  origin: Origin,
  tenantId: string,
  input: NewApp,
): Promise<AppSummary & { clientSecret?: string }> {
  return withAppsLocked(services, tenantId, async (tx, tenant, others) => {
    if (others.length >= MAX_APPS)
      throw new AppError('CONFLICT', { message: 'apps.errors.tooMany', values: { max: MAX_APPS } });
    const { kind, name, icon = 'globe', admitAdmins, home, contact } = input;
    if (kind !== 'oidc') refuseClientSettings(input);
    const address = await parseAddress(tx, { tenantId, kind }, input.url ?? '');
    const allow = await parseAllow(tx, tenant, input.allow ?? {});
    const settings = { name, icon, admitAdmins, home, contact, allow, ...address };
    if (home) await assertMayBeHome(tx, tenantId, address.url);
    await makeRoomFor(tx, origin, settings, others);
    const { id: appId } = await tx.db.app.create({
      data: { tenantId, kind, createdAt: tx.clock.now(), ...settings },
    });
    const clientSecret = kind === 'oidc' && (await createClient(tx, { tenantId, appId }, input));
    await recordEvent(tx, origin, 'APP_CREATED', { tenantId }, { appId, kind, admitAdmins, ...allow });
    return { ...(await getApp(tx, { tenantId, appId })), ...(clientSecret && { clientSecret }) };
  });
}

export function updateApp(
  services: Services,
  origin: Origin,
  key: AppKey,
  input: AppChanges,
): Promise<AppSummary> {
  const { tenantId, appId } = key;
  return withAppsLocked(services, tenantId, async (tx, tenant, apps) => {
    const app = apps.find(({ id }) => id === appId);
    if (!app) throw new AppError('NOT_FOUND');
    if (app.kind !== 'oidc') refuseClientSettings(input);
    const clientFields = app.kind === 'oidc' ? await updateClient(tx, { tenantId, appId }, input) : [];
    const { name, icon, admitAdmins, home, contact, url = app.url } = input;
    const address = url === app.url ? undefined : await parseAddress(tx, app, url);
    const allow =
      input.allow === undefined ? undefined : await parseAllow(tx, tenant, input.allow ?? {}, app.allow);
    const wanted = { name, icon, admitAdmins, home, contact, allow, ...address };
    const changed = changedFields<Partial<typeof wanted>>(app, wanted);
    if (changed.length + clientFields.length === 0) return getApp(tx, key);

    const data: Partial<StoredApp> = Object.fromEntries(changed.map((field) => [field, wanted[field]]));
    if (home ?? app.home) await assertMayBeHome(tx, tenantId, address?.url ?? url);
    await makeRoomFor(
      tx,
      origin,
      { ...data, ...address },
      apps.filter((other) => other !== app),
    );
    await tx.db.app.updateMany({ where: { id: appId, tenantId }, data });
    if (app.kind === 'oidc' && (data.allow || data.admitAdmins === false))
      await signOutRefused(tx, key, { ...app, ...data });
    const fields = [...Object.keys(data).filter((field) => field in input), ...clientFields];
    const details = { appId, fields, admitAdmins: data.admitAdmins, ...data.allow };
    await recordEvent(tx, origin, 'APP_UPDATED', { tenantId }, details);
    return getApp(tx, key);
  });
}

export function deleteApp(
  services: Services,
  origin: Origin,
  { tenantId, appId }: AppKey,
): Promise<{ id: string }> {
  return withAppsLocked(services, tenantId, async (tx) => {
    await signEveryoneOut(tx, { tenantId, appId });
    const { count } = await tx.db.app.deleteMany({ where: { id: appId, tenantId } });
    if (!count) throw new AppError('NOT_FOUND');
    await recordEvent(tx, origin, 'APP_DELETED', { tenantId }, { appId });
    return { id: appId };
  });
}

/** Rules name roles, so the lock on a tenant's roles also puts the changes to its apps in line. */
function withAppsLocked<Result>(
  services: Services,
  tenantId: string,
  work: (tx: Services, tenant: Tenant, apps: StoredApp[]) => Promise<Result>,
): Promise<Result> {
  return inTransaction(services, async (tx) =>
    work(tx, await lockRoles(tx, tenantId), await appsOf(tx, tenantId)),
  );
}

/** What is listed already may stay though it has been deleted, so that an app can be saved as it was read. */
async function parseAllow(
  { db }: Services,
  tenant: Tenant,
  typed: Allow,
  listed: Allow = {},
): Promise<Allow> {
  const roles = typed.roles && [...new Set(typed.roles.map((role) => role.trim().toUpperCase()))];
  if (roles?.some((role) => !tenant.roles.includes(role) && !listed.roles?.includes(role)))
    throw invalidField('allow.roles', 'errors.roleUnknown', { roles: tenant.roles.join(', ') });

  const organizationIds = typed.organizationIds && [...new Set(typed.organizationIds)];
  const added = organizationIds?.filter((id) => !listed.organizationIds?.includes(id)) ?? [];
  if ((await db.organization.count({ where: { tenantId: tenant.id, id: { in: added } } })) < added.length) {
    const message = 'apps.errors.organizationUnknown';
    throw new AppError('NOT_FOUND', { message, fields: { 'allow.organizationIds': message } });
  }
  return { ...(roles && { roles }), ...(organizationIds && { organizationIds }) };
}

async function assertMayBeHome({ db, config }: Services, tenantId: string, url: string): Promise<void> {
  if (!url) throw invalidField('url', 'apps.errors.url');
  const hostnames = (await db.portalDomain.findMany({ where: { tenantId } })).map(({ hostname }) => hostname);
  if (leadsBackHome(config, hostnames, url)) throw invalidField('url', 'apps.errors.homeLoop');
}

/** Refuses settings that cannot stand beside the other apps, and takes `home` from the one that had it. */
async function makeRoomFor(
  tx: Services,
  origin: Origin,
  { allow = {}, admitAdmins, home, hostname, pathPrefix }: Partial<StoredApp>,
  others: StoredApp[],
): Promise<void> {
  if (hasRule({ allow }) || admitAdmins) await refuseWhileOlderRuns(tx, '0.2.0');
  const isSamePlace = (other: StoredApp) =>
    other.hostname === hostname && foldCase(other.pathPrefix ?? '') === foldCase(pathPrefix ?? '');
  if (hostname && others.some(isSamePlace))
    throw new AppError('CONFLICT', { message: 'apps.errors.taken', fields: { url: 'apps.errors.taken' } });

  const former = home && others.find((other) => other.home);
  if (!former) return;
  const { id: appId, tenantId } = former;
  await tx.db.app.updateMany({ where: { id: appId, tenantId }, data: { home: false } });
  await recordEvent(tx, origin, 'APP_UPDATED', { tenantId }, { appId, fields: ['home'] });
}
