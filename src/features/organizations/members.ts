import type { UserKey } from '@/features/accounts/accounts';
import type { Origin } from '@/features/audit/record';
import { endGrants } from '@/features/logouts/end';
import type { Membership, Organization } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import { assertRoomFor } from './limits';
import { lockOrganizations, type OrganizationKey, recordOrganizationEvent } from './organizations';
import { OWNER } from './roles';

// Whatever writes here expects `lockOrganizations`.

export type MemberKey = OrganizationKey & UserKey;

export interface OwnMembership
  extends Pick<Organization, 'id' | 'name' | 'requireSecondFactor' | 'requireProvider'> {
  role: string;
}

export function findMembership(
  { db }: Services,
  { tenantId, organizationId, userId }: MemberKey,
): Promise<Membership | null> {
  return db.membership.findFirst({ where: { tenantId, organizationId, userId } });
}

export async function getMembership(services: Services, key: MemberKey): Promise<Membership> {
  const membership = await findMembership(services, key);
  if (!membership) throw new AppError('NOT_FOUND');
  return membership;
}

/** Oldest first. */
export async function membershipsOf(
  { db }: Services,
  { tenantId, userId }: UserKey,
): Promise<OwnMembership[]> {
  const rows = await db.membership.findMany({
    where: { tenantId, userId },
    include: {
      organization: { select: { id: true, name: true, requireSecondFactor: true, requireProvider: true } },
    },
    orderBy: [{ createdAt: 'asc' }, { organizationId: 'asc' }],
  });
  return rows.map(({ organization, role }) => ({ ...organization, role }));
}

export async function addMember(
  tx: Services,
  origin: Origin,
  { tenantId, organizationId, userId }: MemberKey,
  role: string,
  by: 'admin' | 'invitation' | 'request' | 'domain' | 'directory',
): Promise<Membership> {
  const key = { tenantId, organizationId, userId };
  assertRoomFor('memberships', await tx.db.membership.count({ where: { tenantId, userId } }));
  const membership = await tx.db.membership.create({ data: { ...key, role, createdAt: tx.clock.now() } });
  await tx.db.joinRequest.deleteMany({ where: key });
  await recordOrganizationEvent(tx, origin, 'ORGANIZATION_MEMBER_ADDED', key, { role, by });
  return membership;
}

export async function changeMemberRole(
  tx: Services,
  origin: Origin,
  member: Membership,
  role: string,
): Promise<Membership> {
  await changeMemberRoles(tx, origin, member, [member], role);
  return { ...member, role };
}

export async function changeMemberRoles(
  tx: Services,
  origin: Origin,
  { tenantId, organizationId }: OrganizationKey,
  members: Membership[],
  role: string,
): Promise<void> {
  const key = { tenantId, organizationId };
  const changed = members.filter((member) => member.role !== role);
  if (changed.length === 0) return;
  const userIds = changed.map(({ userId }) => userId);
  await tx.db.membership.updateMany({ where: { ...key, userId: { in: userIds } }, data: { role } });
  await voidInvitationsBy(tx, key, userIds);
  for (const member of changed)
    await recordOrganizationEvent(tx, origin, 'ORGANIZATION_ROLE_CHANGED', member, {
      from: member.role,
      to: role,
    });
}

export async function removeMember(tx: Services, origin: Origin, member: Membership): Promise<void> {
  const { tenantId, organizationId, userId, role } = member;
  const key = { tenantId, organizationId, userId };
  await tx.db.membership.deleteMany({ where: key });
  await endGrants(tx, { tenantId, userId, organizationIds: { has: organizationId } });
  await tx.db.joinRequest.createMany({
    data: { ...key, open: false, createdAt: tx.clock.now() },
    skipDuplicates: true,
  });
  await voidInvitationsBy(tx, key, [userId]);
  await recordOrganizationEvent(tx, origin, 'ORGANIZATION_MEMBER_REMOVED', key, { role });
}

/** Or an owner on their way out could leave a way back in. */
async function voidInvitationsBy(
  { db }: Services,
  { tenantId, organizationId }: OrganizationKey,
  userIds: string[],
) {
  await db.organizationInvitation.deleteMany({
    where: { tenantId, organizationId, ownerId: { in: userIds } },
  });
}

/** An owner whose account is disabled cannot take over. */
export async function assertAnotherOwner({ db }: Services, member: Membership): Promise<void> {
  const { tenantId, organizationId, userId, role } = member;
  if (role !== OWNER) return;
  const others = { tenantId, organizationId, role, userId: { not: userId }, user: { active: true } };
  if (await db.membership.findFirst({ where: others })) return;
  const { name } = await db.organization.findFirstOrThrow({ where: { tenantId, id: organizationId } });
  throw new AppError('FORBIDDEN', {
    message: 'organizations.errors.lastOwner',
    values: { name },
    reason: 'last_owner',
  });
}

/** Before an account is erased, so that each organization's log and webhooks tell of it. */
export async function leaveAll(
  tx: Services,
  origin: Origin,
  { tenantId, userId }: UserKey,
  { evenAsLastOwner = false }: { evenAsLastOwner?: boolean } = {},
): Promise<void> {
  await lockOrganizations(tx, tenantId);
  for (const member of await tx.db.membership.findMany({ where: { tenantId, userId } })) {
    if (!evenAsLastOwner) await assertAnotherOwner(tx, member);
    await removeMember(tx, origin, member);
  }
}
