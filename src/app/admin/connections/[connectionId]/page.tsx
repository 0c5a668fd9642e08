import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { requireConsoleSession } from '@/app/_lib/named-tenant';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { organizationRoles } from '@/features/organizations/roles';
import { idInput } from '@/platform/inputs';
import { ConnectionView } from '@/ui/connections/connection-view';

export const generateMetadata = titled('connections.one');

export default async function ConnectionPage({
  params,
}: {
  params: Promise<{ connectionId: string }>;
}): Promise<ReactNode> {
  const [{ tenant }, { connectionId }] = await Promise.all([requireConsoleSession(), params]);
  if (!idInput.safeParse(connectionId).success) notFound();
  return (
    <AdminPage areas={['connections', 'organizations']}>
      <ConnectionView as="admin" connectionId={connectionId} roles={organizationRoles(tenant)} />
    </AdminPage>
  );
}
