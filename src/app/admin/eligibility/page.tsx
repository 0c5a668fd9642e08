import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { PageHeader } from '@/ui/page-header';
import { Requests } from './requests';

export const generateMetadata = titled('admin.nav.eligibility');

export default async function EligibilityPage(): Promise<ReactNode> {
  const t = await getTranslations();
  return (
    <AdminPage areas={['integrations']}>
      <PageHeader
        title={t('admin.nav.eligibility')}
        description={t('integrations.eligibility.description')}
      />
      <Requests />
    </AdminPage>
  );
}
