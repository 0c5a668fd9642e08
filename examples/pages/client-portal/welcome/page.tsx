import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { PortalShell } from '@/app/_lib/page-portal-shell';
import { requirePortalSession } from '@/app/_lib/request';
import { PageHeader } from '@/ui/page-header';

export const metadata: Metadata = { title: 'Welcome' };

export default async function WelcomePage(): Promise<ReactNode> {
  const page = await requirePortalSession();
  const { user } = page.session;
  return (
    <PortalShell page={page}>
      <PageHeader
        title={`Welcome, ${user.name}`}
        description={`You are a ${user.role} at ${page.tenant.name}.`}
      />
    </PortalShell>
  );
}
