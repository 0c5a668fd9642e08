import type { ReactNode } from 'react';
import { requireNamedTenant } from '@/app/_lib/named-tenant';
import type { PageMessagesProps } from '@/app/_lib/page-messages';
import { PortalShell } from '@/app/_lib/page-portal-shell';
import { PageProviders } from '@/app/_lib/page-providers';
import { Reauthentication } from '@/ui/reauthentication';

/** Wraps every page under `/account`, and sends anyone who is not signed in to do so. */
export async function AccountPage({ areas, children }: PageMessagesProps): Promise<ReactNode> {
  const page = await requireNamedTenant();
  return (
    <PageProviders areas={areas}>
      <PortalShell page={page}>
        <Reauthentication tenant={page.tenant.slug} username={page.session.user.email}>
          {children}
        </Reauthentication>
      </PortalShell>
    </PageProviders>
  );
}
