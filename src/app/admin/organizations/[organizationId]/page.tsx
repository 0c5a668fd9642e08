import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { idInput } from '@/platform/inputs';
import { OrganizationView } from '@/ui/organizations/organization-view';
import { DetailsSection } from './details-section';

export const generateMetadata = titled('organizations.one');

export default async function OrganizationPage({
  params,
}: {
  params: Promise<{ organizationId: string }>;
}): Promise<ReactNode> {
  const { organizationId } = await params;
  if (!idInput.safeParse(organizationId).success) notFound();
  return (
    <AdminPage areas={['organizations', 'connections', 'account', 'admin']}>
      <OrganizationView as="admin" organizationId={organizationId}>
        <DetailsSection organizationId={organizationId} />
      </OrganizationView>
    </AdminPage>
  );
}
