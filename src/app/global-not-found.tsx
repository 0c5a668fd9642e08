import type { Metadata } from 'next';
import { headers } from 'next/headers';
import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { brandingOf } from '@/features/tenants/branding';
import { isAdminAtApp } from '@/journeys/handoff/destination';
import { AuthHeading } from '@/ui/auth-heading';
import { AuthShell } from '@/ui/auth-shell';
import { LinkButton } from '@/ui/link-button';
import { CustomersOnly } from './_lib/customers-only';
import { titled } from './_lib/page-title';
import { currentSession, pageRequest, pageTenant } from './_lib/request';
import RootLayout, { metadata } from './layout';

export async function generateMetadata(): Promise<Metadata> {
  // During an outage there is no tenant to name.
  return { ...metadata, ...(await titled('common.notFound.title')().catch(() => null)) };
}

/** For an address that no page has. Unlike `not-found.tsx`, it is rendered only then, and without the layout. */
export default function GlobalNotFound(): ReactNode {
  return (
    <RootLayout>
      <Missing />
    </RootLayout>
  );
}

async function Missing(): Promise<ReactNode> {
  const [{ path }, requestHeaders, session, tenant, t] = await Promise.all([
    pageRequest(),
    headers(),
    currentSession().catch(() => null),
    pageTenant().catch(() => null),
    getTranslations('common'),
  ]);
  // A sign-in cannot tell a path of the vanity host's app from one that this host serves, but a miss here can.
  // Only an address that was typed or bookmarked is known not to have come from there.
  const typed = requestHeaders.get('sec-fetch-site') === 'none';
  if (!typed && tenant && session && isAdminAtApp(session, path)) return <CustomersOnly tenant={tenant} />;
  return (
    <AuthShell branding={tenant && brandingOf(tenant)}>
      <AuthHeading icon="search" title={t('notFound.title')} description={t('notFound.description')} />
      <LinkButton href="/">{t('goHome')}</LinkButton>
    </AuthShell>
  );
}
