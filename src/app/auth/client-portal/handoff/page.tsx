import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { PageMessages } from '@/app/_lib/page-messages';
import { titled } from '@/app/_lib/page-title';
import { pageRequest, pageTenant } from '@/app/_lib/request';
import { entrancePath } from '@/features/handoff/paths';
import { brandingOf } from '@/features/tenants/branding';
import { safeReturnPath } from '@/platform/http/return-path';
import { canonicalLink } from '@/platform/http/urls';
import { AuthShell } from '@/ui/auth-shell';
import { Exchange } from './exchange';

export async function generateMetadata(): Promise<Metadata> {
  return { ...(await titled('portal.handoff.waiting')()), referrer: 'no-referrer' };
}

export default async function HandoffPage(): Promise<ReactNode> {
  const [{ services, query }, tenant] = await Promise.all([pageRequest(), pageTenant()]);
  const wayBack = entrancePath(true, safeReturnPath(query.get('return')), tenant?.slug);
  return (
    <PageMessages areas={['portal']}>
      <AuthShell branding={tenant && brandingOf(tenant)}>
        <Exchange wayBack={canonicalLink(services.config, wayBack)} />
      </AuthShell>
    </PageMessages>
  );
}
