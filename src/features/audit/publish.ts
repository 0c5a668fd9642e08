import { queueRecordSearch } from '@/features/customer-records/search-jobs';
import type { EventType } from '@/features/outbox/event-types';
import { queueDeliveries, type Recipient } from '@/features/outbox/outbox';
import { afterCommit } from '@/platform/db/transaction';
import type { Services } from '@/platform/services';
import type { TelemetryEvent } from '@/platform/telemetry';
import type { AuditAction } from './actions';

export const TYPE_OF_ACTION: Partial<Record<AuditAction, EventType>> = {
  ACCOUNT_CREATED: 'account.created',
  ACCOUNT_INVITED: 'account.invited',
  INVITATION_ACCEPTED: 'account.invitation_accepted',
  ACCOUNT_UPDATED: 'account.updated',
  EMAIL_CHANGED: 'account.email_changed',
  PHONE_CHANGED: 'account.phone_changed',
  PASSWORD_CHANGED: 'account.password_changed',
  PASSWORD_RESET: 'account.password_changed',
  ROLE_CHANGED: 'account.role_changed',
  KYC_REVIEWED: 'account.kyc_reviewed',
  ACCOUNT_LOCKED: 'account.locked',
  ACCOUNT_UNLOCKED: 'account.unlocked',
  ACCOUNT_DISABLED: 'account.disabled',
  ACCOUNT_ENABLED: 'account.enabled',
  ACCOUNT_DELETED: 'account.deleted',
  USERS_IMPORTED: 'account.imported',
  ORGANIZATION_CREATED: 'organization.created',
  ORGANIZATION_UPDATED: 'organization.updated',
  ORGANIZATION_DELETED: 'organization.deleted',
  ORGANIZATION_MEMBER_ADDED: 'organization.member_added',
  ORGANIZATION_MEMBER_REMOVED: 'organization.member_removed',
  ORGANIZATION_ROLE_CHANGED: 'organization.role_changed',
  ORGANIZATION_INVITED: 'organization.invited',
  ORGANIZATION_INVITATION_REVOKED: 'organization.invitation_revoked',
  ORGANIZATION_JOIN_REQUESTED: 'organization.join_requested',
  ORGANIZATION_JOIN_DECLINED: 'organization.join_declined',
  ORGANIZATION_DOMAIN_CLAIMED: 'organization.domain_claimed',
  ORGANIZATION_DOMAIN_CHANGED: 'organization.domain_changed',
  ORGANIZATION_DOMAIN_REMOVED: 'organization.domain_removed',
  ORGANIZATIONS_FILLED: 'organization.filled',
  DIRECTORY_TOKEN_CREATED: 'directory.token_created',
  DIRECTORY_TOKEN_REVOKED: 'directory.token_revoked',
  DIRECTORY_USER_ADDED: 'directory.user_added',
  DIRECTORY_USER_UPDATED: 'directory.user_updated',
  DIRECTORY_USER_DEACTIVATED: 'directory.user_deactivated',
  DIRECTORY_USER_REACTIVATED: 'directory.user_reactivated',
  DIRECTORY_USER_REMOVED: 'directory.user_removed',
  DIRECTORY_GROUP_ADDED: 'directory.group_added',
  DIRECTORY_GROUP_UPDATED: 'directory.group_updated',
  DIRECTORY_GROUP_REMOVED: 'directory.group_removed',
  DIRECTORY_GROUP_MAPPED: 'directory.group_mapped',
  DIRECTORY_REFUSED: 'directory.refused',
  LOGIN_SUCCESS: 'session.created',
  LOGOUT: 'session.ended',
  SESSION_REVOKED: 'session.ended',
  IMPERSONATION_STARTED: 'session.impersonation_started',
  IMPERSONATION_ENDED: 'session.impersonation_ended',
  FACTOR_ADDED: 'factor.added',
  FACTOR_REMOVED: 'factor.removed',
  FACTORS_RESET: 'factor.reset',
  BACKUP_CODE_USED: 'factor.backup_code_used',
  BACKUP_CODES_REPLACED: 'factor.backup_codes_replaced',
  APP_CREATED: 'app.created',
  APP_UPDATED: 'app.updated',
  APP_DELETED: 'app.deleted',
  DOMAIN_REGISTERED: 'domain.registered',
  DOMAIN_ACTIVATED: 'domain.activated',
  DOMAIN_DRIFTED: 'domain.drifted',
  DOMAIN_MADE_PRIMARY: 'domain.made_primary',
  DOMAIN_REMOVED: 'domain.removed',
};

/** Each is shown every event, in the event's transaction, so that no flow has to remember to call it. */
const SUBSCRIBERS = [queueWebhooks, queueRecordSearch];

/** Tells the subscribers now, and the log and telemetry once the event has committed. */
export async function publishEvent(tx: Services, event: TelemetryEvent): Promise<void> {
  for (const subscriber of SUBSCRIBERS) await subscriber(tx, event);
  const { name, tenantId, userId, details } = event;
  afterCommit(tx, () => {
    tx.log.info({ event: name, tenantId, userId, ...details });
    tx.telemetry.track(event);
  });
}

/** A tenant without endpoints pays one indexed read, or none. */
async function queueWebhooks(
  tx: Services,
  { name, tenantId, userId, details }: TelemetryEvent,
): Promise<void> {
  const type = TYPE_OF_ACTION[name as AuditAction];
  // Identifiers that name nobody are locked too, and a stranger can type any number of them.
  if (!type || (type === 'account.locked' && !userId)) return;
  // The lock keeps an endpoint that is being deleted from failing someone's sign-in.
  const recipients = await tx.db.$queryRaw<Recipient[]>`
    SELECT e.id AS "endpointId", e.tenant_id AS "tenantId", t.slug AS tenant
    FROM webhook_endpoints e JOIN tenants t ON t.id = e.tenant_id
    WHERE e.tenant_id = ${tenantId} AND e.status = 'active' AND (e.events = '{}' OR e.events @> ARRAY[${type}::text])
      AND NOT t.for_operators
    FOR KEY SHARE OF e`;
  if (recipients.length) await queueDeliveries(tx, recipients, type, { userId, details });
}
