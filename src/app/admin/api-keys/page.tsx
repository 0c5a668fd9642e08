import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { PageHeader } from '@/ui/page-header';
import { CreateKey } from './create-key';
import { KeyList } from './key-list';

export const generateMetadata = titled('admin.nav.apiKeys');

export default async function ApiKeysPage(): Promise<ReactNode> {
  const t = await getTranslations();
  return (
    <AdminPage areas={['developers']}>
      <PageHeader
        title={t('admin.nav.apiKeys')}
        description={t('developers.keys.description')}
        actions={<CreateKey />}
      />
      <KeyList />
    </AdminPage>
  );
}
