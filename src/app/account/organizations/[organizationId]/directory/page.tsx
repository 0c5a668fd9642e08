import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { idInput } from '@/platform/inputs';
import { DirectoryView } from '@/ui/directory/directory-view';
import { AccountPage } from '../../../account-page';

export const generateMetadata = titled('organizations.directory.title');

export default async function OwnedDirectoryPage({
  params,
}: {
  params: Promise<{ organizationId: string }>;
}): Promise<ReactNode> {
  const { organizationId } = await params;
  if (!idInput.safeParse(organizationId).success) notFound();
  return (
    <AccountPage areas={['organizations', 'account']}>
      <DirectoryView as="owner" organizationId={organizationId} />
    </AccountPage>
  );
}
