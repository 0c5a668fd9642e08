import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { idInput } from '@/platform/inputs';
import { OrganizationView } from '@/ui/organizations/organization-view';
import { AccountPage } from '../../account-page';

export const generateMetadata = titled('organizations.one');

export default async function OwnedOrganizationPage({
  params,
}: {
  params: Promise<{ organizationId: string }>;
}): Promise<ReactNode> {
  const { organizationId } = await params;
  if (!idInput.safeParse(organizationId).success) notFound();
  return (
    <AccountPage areas={['organizations', 'connections', 'account']}>
      <OrganizationView as="owner" organizationId={organizationId} />
    </AccountPage>
  );
}
