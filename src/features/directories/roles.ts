import type { Origin } from '@/features/audit/record';
import { changeMemberRoles } from '@/features/organizations/members';
import { changingOrganizations, type OrganizationKey } from '@/features/organizations/organizations';
import { MEMBER, OWNER, organizationRoles } from '@/features/organizations/roles';
import type { Membership } from '@/platform/db/models';
import { type BackgroundWork, enqueue, handle, type Job, type JobAttempt } from '@/platform/queue/jobs';
import type { Services } from '@/platform/services';

/** Each change is an event, so more than these would hold the tenant's organizations too long. */
export const ROLES_AT_ONCE = 100;

type Settling = OrganizationKey & Pick<Origin, 'actor'>;

const settleRolesJob: Job<Settling> = { name: 'settle-directory-roles', maxAttempts: 25 };

interface Due {
  id: string;
  userId: string | null;
  given: string | null;
  due: string | null;
}

/**
 * Gives these people the role that their groups now call for: a few at once, and many through the queue.
 * Call it with the organizations locked.
 */
export async function settleRoles(
  tx: Services,
  origin: Origin,
  key: OrganizationKey,
  ids: string[],
): Promise<void> {
  if (ids.length <= ROLES_AT_ONCE) return settle(tx, origin, key, ids);
  const payload = { ...key, actor: origin.actor };
  await enqueue(tx, settleRolesJob, payload, { key: `directory-roles:${key.organizationId}`, priority: 1 });
}

async function settleEveryone(
  services: Services,
  { actor, ...key }: Settling,
  { stopping, postpone }: JobAttempt,
): Promise<void> {
  const people = await services.db.directoryUser.findMany({ where: key, select: { id: true } });
  for (let start = 0; start < people.length; start += ROLES_AT_ONCE) {
    if (stopping.aborted) return postpone(0);
    const ids = people.slice(start, start + ROLES_AT_ONCE).map(({ id }) => id);
    await changingOrganizations(services, key.tenantId, (tx) => settle(tx, { actor }, key, ids));
  }
}

async function settle(tx: Services, origin: Origin, key: OrganizationKey, ids: string[]): Promise<void> {
  const tenant = await tx.db.tenant.findUnique({ where: { id: key.tenantId } });
  if (!tenant) return;
  const ranked = [OWNER, ...organizationRoles(tenant).filter((role) => role !== MEMBER), MEMBER];
  const people = await tx.db.$queryRaw<Due[]>`
    SELECT u.id, u.user_id AS "userId", u.role AS given, (
      SELECT g.role FROM directory_group_members m JOIN directory_groups g ON g.id = m.group_id
      WHERE m.directory_user_id = u.id AND g.role = ANY(${ranked}::text[])
      ORDER BY array_position(${ranked}::text[], g.role) LIMIT 1) AS due
    FROM directory_users u WHERE u.id = ANY(${ids}::text[]) AND u.tenant_id = ${key.tenantId}`;
  const changed = people.filter(({ given, due }) => given !== due);
  if (changed.length === 0) return;
  for (const role of new Set(changed.map(({ due }) => due))) {
    const id = { in: changed.filter(({ due }) => due === role).map((person) => person.id) };
    await tx.db.directoryUser.updateMany({ where: { id, tenantId: key.tenantId }, data: { role } });
  }

  const userId = { in: changed.flatMap((person) => person.userId ?? []) };
  const byRole = new Map<string, Membership[]>();
  for (const member of await tx.db.membership.findMany({ where: { ...key, userId } })) {
    const { given, due } = changed.find((person) => person.userId === member.userId) as Due;
    const role = roleAfter(member.role, given, due);
    byRole.set(role, [...(byRole.get(role) ?? []), member]);
  }
  for (const [role, members] of byRole) await changeMemberRoles(tx, origin, key, members, role);
}

/** Groups take away only the role that they called for, so a group of members unseats no owner. */
function roleAfter(held: string, given: string | null, due: string | null): string {
  if (held === given) return due ?? MEMBER;
  return held === OWNER ? held : (due ?? held);
}

export const directoryWork: BackgroundWork = { jobs: [handle(settleRolesJob, settleEveryone)] };
