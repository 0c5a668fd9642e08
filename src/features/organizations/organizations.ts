import { type Metadata, metadataOf, sealMetadata } from '@/features/accounts/metadata';
import type { AuditAction } from '@/features/audit/actions';
import { type Origin, recordEvent } from '@/features/audit/record';
import { endGrants } from '@/features/logouts/end';
import { changedFields } from '@/platform/changed-fields';
import type { Organization } from '@/platform/db/models';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction, lockUntilCommit } from '@/platform/db/transaction';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';
import type { EventDetails } from '@/platform/telemetry';
import { assertRoomFor, MAX_COUNT } from './limits';

export interface OrganizationKey {
  tenantId: string;
  organizationId: string;
}

export interface OrganizationFields {
  name: string;
  externalId?: string | null;
  metadata?: Metadata | null;
}

export interface OrganizationSummary
  extends Pick<Organization, 'id' | 'name' | 'externalId' | 'requireSecondFactor' | 'joining' | 'createdAt'> {
  metadata: Metadata;
}

export function keyOfOrganization({ id, tenantId }: Pick<Organization, 'id' | 'tenantId'>): OrganizationKey {
  return { tenantId, organizationId: id };
}

export function summarizeOrganization(services: Services, row: Organization): OrganizationSummary {
  const { id, name, externalId, requireSecondFactor, joining, createdAt } = row;
  return {
    id,
    name,
    externalId,
    metadata: metadataOf(services, row),
    requireSecondFactor,
    joining,
    createdAt,
  };
}

/**
 * A tenant's changes to organizations take turns, which keeps every count, each last owner and each domain's
 * one holder. Take it after the locks on roles and contacts, and before an account's.
 */
export function lockOrganizations(tx: Services, tenantId: string): Promise<void> {
  return lockUntilCommit(tx, `organizations:${tenantId}`);
}

export function changingOrganizations<Result>(
  services: Services,
  tenantId: string,
  work: (tx: Services) => Promise<Result>,
): Promise<Result> {
  return inTransaction(services, async (tx) => {
    await lockOrganizations(tx, tenantId);
    return work(tx);
  });
}

export async function getOrganization({ db }: Services, key: OrganizationKey): Promise<Organization> {
  const row = await db.organization.findFirst({ where: { id: key.organizationId, tenantId: key.tenantId } });
  if (!row) throw new AppError('NOT_FOUND');
  return row;
}

/** The organization's id in the details puts the event in its part of the log. */
export function recordOrganizationEvent(
  tx: Services,
  origin: Origin,
  action: Extract<AuditAction, `ORGANIZATION_${string}`>,
  { tenantId, organizationId, userId }: OrganizationKey & { userId?: string },
  details?: EventDetails,
): Promise<void> {
  return recordEvent(tx, origin, action, { tenantId, userId }, { organizationId, ...details });
}

/** Version 0.1 would let a last owner delete their account, and a managed person change their email. */
export function refuseBesideOlderRelease(services: Services): Promise<void> {
  return refuseWhileOlderRuns(services, '0.2.0');
}

export function createOrganization(
  services: Services,
  origin: Origin,
  tenantId: string,
  { name, externalId, metadata }: OrganizationFields,
): Promise<Organization> {
  return changingOrganizations(services, tenantId, async (tx) => {
    await refuseBesideOlderRelease(tx);
    assertRoomFor('organizations', await tx.db.organization.count({ where: { tenantId } }));
    await assertExternalIdFree(tx, tenantId, externalId);
    const metadataEncrypted = sealMetadata(tx, metadata);
    const row = await tx.db.organization.create({
      data: { tenantId, name, externalId, metadataEncrypted, createdAt: tx.clock.now() },
    });
    await recordOrganizationEvent(tx, origin, 'ORGANIZATION_CREATED', keyOfOrganization(row));
    return row;
  });
}

export type OrganizationChanges = Partial<
  OrganizationFields & Pick<Organization, 'requireSecondFactor' | 'joining'>
>;

/** Call it with the organizations locked. */
export async function updateOrganization(
  tx: Services,
  origin: Origin,
  before: Organization,
  { name, externalId, metadata, requireSecondFactor, joining }: OrganizationChanges,
): Promise<Organization> {
  const data = { name, externalId, requireSecondFactor, joining };
  const fields: string[] = changedFields(before, data);
  if (metadata !== undefined) fields.push('metadata');
  if (fields.length === 0) return before;
  if (fields.includes('externalId')) await assertExternalIdFree(tx, before.tenantId, externalId);
  const after = await tx.db.organization.update({
    where: { id: before.id, tenantId: before.tenantId },
    data: { ...data, metadataEncrypted: metadata === undefined ? undefined : sealMetadata(tx, metadata) },
  });
  const details = { fields, requireSecondFactor, joining };
  await recordOrganizationEvent(tx, origin, 'ORGANIZATION_UPDATED', keyOfOrganization(after), details);
  return after;
}

/** Its members keep their accounts. */
export async function deleteOrganization(tx: Services, origin: Origin, row: Organization): Promise<void> {
  await tx.db.organization.delete({ where: { id: row.id, tenantId: row.tenantId } });
  await endGrants(tx, { tenantId: row.tenantId, organizationIds: { has: row.id } });
  await recordOrganizationEvent(tx, origin, 'ORGANIZATION_DELETED', keyOfOrganization(row));
}

async function assertExternalIdFree({ db }: Services, tenantId: string, externalId?: string | null) {
  if (!externalId || !(await db.organization.count({ where: { tenantId, externalId } }))) return;
  const message = 'organizations.errors.externalIdTaken';
  throw new AppError('CONFLICT', { message, fields: { externalId: message } });
}

/** Ids by external id. Missing organizations are made and named after it, as far as the tenant has room. */
export async function ensureOrganizations(
  tx: Services,
  origin: Origin,
  tenantId: string,
  externalIds: string[],
): Promise<{ ids: Map<string | null, string>; created: number }> {
  await lockOrganizations(tx, tenantId);
  const known = await tx.db.organization.findMany({ where: { tenantId, externalId: { in: externalIds } } });
  const ids = new Map(known.map(({ externalId, id }) => [externalId, id]));
  const room = MAX_COUNT.organizations - (await tx.db.organization.count({ where: { tenantId } }));
  const missing = [...new Set(externalIds)].filter((externalId) => !ids.has(externalId)).slice(0, room);
  if (missing.length > 0) await refuseBesideOlderRelease(tx);
  const created = await tx.db.organization.createManyAndReturn({
    data: missing.map((externalId) => ({
      tenantId,
      name: externalId,
      externalId,
      createdAt: tx.clock.now(),
    })),
  });
  for (const row of created) {
    ids.set(row.externalId, row.id);
    await recordOrganizationEvent(tx, origin, 'ORGANIZATION_CREATED', keyOfOrganization(row));
  }
  return { ids, created: created.length };
}
