import { getAccount } from '@/features/accounts/accounts';
import { identifierOf } from '@/features/accounts/contacts';
import type { Acceptance } from '@/features/terms/acceptances';
import { createdPlace, newestFirst, type Page, type PageQuery, pageOf } from '@/platform/db/paging';
import type { Services } from '@/platform/services';
import type { Admin } from '../admin';

export interface AcceptanceView extends Acceptance {
  id: string;
  userId: string;
  name: string | null;
  /** The account's present email, or else its phone. */
  contact: string | null;
}

export async function listAcceptances(
  services: Services,
  { tenant: { id: tenantId } }: Admin,
  { userId, version, ...query }: PageQuery & { userId?: string; version?: string },
): Promise<Page<AcceptanceView>> {
  if (userId) await getAccount(services, { tenantId, userId });
  const rows = await services.db.termsAcceptance.findMany({
    ...newestFirst({ tenantId, userId, version }, query),
    include: { user: true },
  });
  const { items, nextCursor } = pageOf(rows, query.limit, createdPlace);
  return {
    items: items.map(({ id, user, version, url, createdAt }) => ({
      id,
      userId: user.id,
      name: user.name,
      contact: identifierOf(services, user),
      version,
      url,
      acceptedAt: createdAt,
    })),
    nextCursor,
  };
}
