import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { AdminPage } from '@/app/admin/admin-page';
import { LinkButton } from '@/ui/link-button';
import { PageHeader } from '@/ui/page-header';
import { Section } from '@/ui/section';
import { Imports } from './imports';

export const generateMetadata = titled('imports.title');

export default async function ImportPage(): Promise<ReactNode> {
  const t = await getTranslations('imports');
  const download = (
    <LinkButton href="/api/admin/users/export" variant="secondary" icon="download">
      {t('export.download')}
    </LinkButton>
  );
  return (
    <AdminPage areas={['imports']}>
      <PageHeader title={t('title')} description={t('description')} />
      <Imports />
      <Section title={t('export.title')} description={t('export.description')} actions={download} />
    </AdminPage>
  );
}
