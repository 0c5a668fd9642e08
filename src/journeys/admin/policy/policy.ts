import { regionsBefore } from '@/features/accounts/phone';
import { recordEvent } from '@/features/audit/record';
import { enrollableFactors } from '@/features/factors/enrolled';
import { canSendSms } from '@/features/messaging/send-sms';
import { lockOrganizations } from '@/features/organizations/organizations';
import { organizationRoles } from '@/features/organizations/roles';
import { endImpersonations } from '@/features/sessions/revoke';
import { isAdmin, lockRoles } from '@/features/tenants/roles';
import { parsePhoneRegion } from '@/features/tenants/tenants';
import { changedFields } from '@/platform/changed-fields';
import type { Tenant } from '@/platform/db/models';
import { refuseWhileOlderRuns } from '@/platform/db/running-releases';
import { inTransaction } from '@/platform/db/transaction';
import { invalidField } from '@/platform/errors';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';
import { type PolicyChanges, policyInput } from './input';
import { reachOpenAccess } from './open-access';

const CODE_SETTINGS = ['emailCodeSignIn', 'smsCodeSignIn'] as const;

export interface Policy extends Pick<Tenant, keyof PolicyChanges> {
  /** What the operator has set, which the policy works within. */
  deployment: { canSendSms: boolean; knowsPlaces: boolean; sessionMinutes: number };
}

export function policyOf({ config }: Services, tenant: Tenant): Policy {
  const settings = Object.fromEntries(policyInput.keyof().options.map((name) => [name, tenant[name]]));
  const deployment = {
    canSendSms: canSendSms(config, tenant),
    knowsPlaces: Boolean(config.geoipDatabase),
    sessionMinutes: Math.round(config.sessionSeconds / 60),
  };
  return { ...(settings as Pick<Tenant, keyof PolicyChanges>), deployment };
}

export function updatePolicy(services: Services, admin: Admin, input: PolicyChanges): Promise<Policy> {
  const data = { ...input, phoneRegion: input.phoneRegion && parsePhoneRegion(input.phoneRegion) };
  return inTransaction(services, async (tx) => {
    const before = await lockRoles(tx, admin.tenant.id);
    const fields = changedFields<Tenant>(before, data);
    if (fields.length === 0) return policyOf(tx, before);
    const formerPhoneRegions = fields.includes('phoneRegion') ? regionsBefore(before) : undefined;
    const after = await tx.db.tenant.update({
      where: { id: before.id },
      data: { ...data, formerPhoneRegions },
    });
    if (data.secondFactor || data.allowedFactors || fields.includes('phoneRegion'))
      assertEnrolmentPossible(tx, after);
    await assertRolesSound(tx, before, after);
    await reachOpenAccess(tx, before, after);
    // Version 0.1 could not finish such a sign-in, nor sign in an account that was made without a password.
    if (CODE_SETTINGS.some((name) => after[name] && !before[name])) await refuseWhileOlderRuns(tx, '0.2.0');
    await switchDefences(tx, before, after);
    if (fields.includes('impersonation')) {
      if (after.impersonation) await refuseWhileOlderRuns(tx, '0.2.0');
      // Also when it comes on, or one that began just as it went off would come back.
      await endImpersonations(tx, admin.origin, { tenantId: after.id }, 'policy_off');
    }
    const changes = fields.map((field) => [field, after[field as keyof PolicyChanges]]);
    await recordEvent(
      tx,
      admin.origin,
      'POLICY_UPDATED',
      { tenantId: after.id },
      Object.fromEntries(changes),
    );
    return policyOf(tx, after);
  });
}

async function switchDefences(tx: Services, before: Tenant, after: Tenant): Promise<void> {
  if ((after.signInSignals && !before.signInSignals) || (after.proofOfWork && !before.proofOfWork))
    await refuseWhileOlderRuns(tx, '0.2.0');
  if (before.signInSignals && !after.signInSignals)
    await tx.db.signInHabits.deleteMany({ where: { tenantId: after.id } });
}

/** Otherwise those who must enrol, admins among them, could never sign in again. */
function assertEnrolmentPossible(services: Services, tenant: Tenant): void {
  if (tenant.secondFactor !== 'optional' && enrollableFactors(services, tenant).length === 0) {
    throw invalidField('allowedFactors', 'admin.errors.noFactor');
  }
}

async function assertRolesSound(tx: Services, before: Tenant, after: Tenant): Promise<void> {
  const { db } = tx;
  const { id: tenantId, roles, defaultRole } = after;
  if (isAdmin({ role: defaultRole })) throw invalidField('defaultRole', 'admin.errors.defaultRoleAdmin');
  if (!roles.includes(defaultRole)) {
    throw invalidField('defaultRole', 'admin.errors.defaultRoleMissing', { role: defaultRole });
  }
  for (const role of before.roles.filter((role) => !roles.includes(role))) {
    await lockOrganizations(tx, tenantId);
    const asMember = organizationRoles(after).includes(role) ? [] : [{ memberships: { some: { role } } }];
    const count = await db.user.count({ where: { tenantId, deletedAt: null, OR: [{ role }, ...asMember] } });
    if (count) throw invalidField('roles', 'admin.errors.roleInUse', { role, count });
  }
}
