import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { PageHeader } from '@/ui/page-header';
import { DomainSettings } from './domain-settings';

export const generateMetadata = titled('domain.title');

export default async function DomainPage(): Promise<ReactNode> {
  const t = await getTranslations('domain');
  return (
    <AdminPage areas={['domain']}>
      <PageHeader title={t('title')} description={t('description')} />
      <DomainSettings />
    </AdminPage>
  );
}
