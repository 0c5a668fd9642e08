import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { PageHeader } from '@/ui/page-header';
import { Connections } from './connections';
import { TroubledSignUps } from './troubled-sign-ups';

export const generateMetadata = titled('admin.nav.integrations');

export default async function IntegrationsPage(): Promise<ReactNode> {
  const t = await getTranslations();
  return (
    <AdminPage areas={['integrations']}>
      <PageHeader title={t('admin.nav.integrations')} description={t('integrations.description')} />
      <Connections />
      <TroubledSignUps />
    </AdminPage>
  );
}
