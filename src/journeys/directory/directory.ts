import type { Profile } from '@/features/directories/people';
import { badToken, checkToken } from '@/features/directories/tokens';
import { lockOrganizations, type OrganizationKey } from '@/features/organizations/organizations';
import type { Tenant } from '@/platform/db/models';
import { inTransaction, shareLockUntilCommit } from '@/platform/db/transaction';
import type { Visitor } from '@/platform/http/visitor';
import type { Limit } from '@/platform/rate-limiter';
import type { Services } from '@/platform/services';

export const REQUESTS: Limit = { name: 'directory-requests', max: 6000, seconds: 60 };

/** An organization's directory, in the middle of a request. */
export interface Directory {
  tenant: Tenant;
  key: OrganizationKey;
  tokenId: string;
  /** Its `actor` names the token. */
  origin: Visitor;
  /** Set once the request has said whom it adds, so that a refusal can name them. */
  newcomer?: Pick<Profile, 'userName' | 'email'>;
}

/** Counts one request of the organization whose token the visitor holds. */
export async function admitDirectory(services: Services, visitor: Visitor): Promise<Directory> {
  const { id, tenant, tenantId, organizationId } = await checkToken(services, visitor.bearer);
  await services.limits.count(REQUESTS, organizationId);
  const origin = { ...visitor, actor: `directory:${id}` };
  return { tenant, key: { tenantId, organizationId }, tokenId: id, origin };
}

/** The token is judged again under the lock, so a request that a revocation overtook changes nothing. */
export function asDirectory<Result>(
  services: Services,
  { key, tokenId }: Directory,
  work: (tx: Services) => Promise<Result>,
): Promise<Result> {
  return inTransaction(services, async (tx) => {
    // A change of email takes this lock, which comes before the organizations'.
    await shareLockUntilCommit(tx, `contacts:${key.tenantId}`);
    await lockOrganizations(tx, key.tenantId);
    if (!(await tx.db.directoryToken.count({ where: { ...key, id: tokenId } }))) throw badToken();
    return work(tx);
  });
}
