import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { requireNamedTenant } from '@/app/_lib/named-tenant';
import { titled } from '@/app/_lib/page-title';
import { organizationRoles } from '@/features/organizations/roles';
import { idInput } from '@/platform/inputs';
import { ConnectionView } from '@/ui/connections/connection-view';
import { AccountPage } from '../../../../account-page';

export const generateMetadata = titled('connections.one');

export default async function OwnedConnectionPage({
  params,
}: {
  params: Promise<{ connectionId: string }>;
}): Promise<ReactNode> {
  const [page, { connectionId }] = await Promise.all([requireNamedTenant(), params]);
  if (!idInput.safeParse(connectionId).success) notFound();
  return (
    <AccountPage areas={['connections', 'organizations']}>
      <ConnectionView as="owner" connectionId={connectionId} roles={organizationRoles(page.tenant)} />
    </AccountPage>
  );
}
