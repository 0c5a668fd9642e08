import { isUnacceptedAdmin, type UserKey } from '@/features/accounts/accounts';
import { emailOf, phoneOf } from '@/features/accounts/contacts';
import { type Metadata, metadataOf } from '@/features/accounts/metadata';
import { gatheredRead } from '@/platform/db/gathered';
import type { User } from '@/platform/db/models';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';

/** `noPassword` is someone invited, or imported without a hash, who has not come in by a code or a provider. */
export type PersonStatus = 'active' | 'noPassword' | 'disabled';

type Shown = 'id' | 'name' | 'role' | 'active' | 'kycStatus' | 'lastSignInAt' | 'createdAt' | 'updatedAt';

export interface PersonSummary
  extends Pick<User, Shown | 'emailVerified' | 'phoneVerified' | 'companyId' | 'contactId'> {
  email: string | null;
  phone: string | null;
  status: PersonStatus;
  metadata: Metadata;
}

const COLUMNS = {
  id: 'id',
  name: 'name',
  emailEncrypted: 'email',
  emailVerified: 'email_verified',
  phoneEncrypted: 'phone',
  phoneVerified: 'phone_verified',
  role: 'role',
  active: 'active',
  passwordHash: 'password_hash',
  kycStatus: 'kyc_status',
  companyId: 'company_id',
  contactId: 'contact_id',
  metadataEncrypted: 'metadata',
  lastSignInAt: 'last_sign_in_at',
  createdAt: 'created_at',
  updatedAt: 'updated_at',
} satisfies Partial<Record<keyof User, string>>;

type Summarized = Pick<User, keyof typeof COLUMNS>;

const FIELDS = Object.entries(COLUMNS).map(([field, column]) => `${column} AS "${field}"`);

// The tenant is compared after the look-up, or the planner might walk one of its indexes instead.
const readPerson = gatheredRead(
  `SELECT wanted, ${FIELDS.join(', ')}
   FROM unnest((SELECT $1::text[])) AS wanted,
     LATERAL (SELECT * FROM users WHERE id = split_part(wanted, ' ', 2) LIMIT 1) u
   WHERE wanted = tenant_id || ' ' || id AND deleted_at IS NULL`,
  (rows: Array<Summarized & { wanted: string }>) => rows.map((row) => [row.wanted, row]),
);

/** Never part of a transaction. */
export async function getSummary(services: Services, { tenantId, userId }: UserKey): Promise<PersonSummary> {
  const user = await readPerson(services, `${tenantId} ${userId}`);
  if (!user) throw new AppError('NOT_FOUND');
  return summarize(services, user);
}

export function summarize(services: Services, user: Summarized): PersonSummary {
  return {
    id: user.id,
    name: user.name,
    email: emailOf(services, user),
    emailVerified: user.emailVerified,
    phone: phoneOf(services, user),
    phoneVerified: user.phoneVerified,
    role: user.role,
    active: user.active,
    status: statusOf(user),
    kycStatus: user.kycStatus,
    companyId: user.companyId,
    contactId: user.contactId,
    metadata: metadataOf(services, user),
    lastSignInAt: user.lastSignInAt,
    createdAt: user.createdAt,
    updatedAt: user.updatedAt,
  };
}

function statusOf(user: Summarized): PersonStatus {
  if (!user.active) return 'disabled';
  const hasWayIn = user.passwordHash || (user.lastSignInAt && !isUnacceptedAdmin(user));
  return hasWayIn ? 'active' : 'noPassword';
}
