import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { requireAdminSession } from '@/app/_lib/request';
import { AdminPage } from '@/app/admin/admin-page';
import { PageHeader } from '@/ui/page-header';
import { Reauthentication } from '@/ui/reauthentication';
import { CreateKey } from './create-key';
import { KeyList } from './key-list';

export const generateMetadata = titled('admin.nav.apiKeys');

export default async function ApiKeysPage(): Promise<ReactNode> {
  const [{ tenant, session }, t] = await Promise.all([requireAdminSession(), getTranslations()]);
  return (
    <AdminPage areas={['developers', 'account', 'signIn']}>
      <Reauthentication tenant={tenant.slug} username={session.user.email}>
        <PageHeader
          title={t('admin.nav.apiKeys')}
          description={t('developers.keys.description')}
          actions={<CreateKey />}
        />
        <KeyList />
      </Reauthentication>
    </AdminPage>
  );
}
