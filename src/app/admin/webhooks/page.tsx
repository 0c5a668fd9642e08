import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { PageHeader } from '@/ui/page-header';
import { AddEndpoint } from './add-endpoint';
import { EndpointList } from './endpoint-list';

export const generateMetadata = titled('admin.nav.webhooks');

export default async function WebhooksPage(): Promise<ReactNode> {
  const t = await getTranslations();
  return (
    <AdminPage areas={['developers']}>
      <PageHeader
        title={t('admin.nav.webhooks')}
        description={t('developers.webhooks.description')}
        actions={<AddEndpoint />}
      />
      <EndpointList />
    </AdminPage>
  );
}
