import { getLocale, getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { countriesIn } from '@/features/accounts/countries';
import { PageHeader } from '@/ui/page-header';
import { AdminPage } from '../admin-page';
import { PolicyForms } from './policy-forms';

export const generateMetadata = titled('admin.nav.policy');

export default async function PolicyPage(): Promise<ReactNode> {
  const [t, locale] = await Promise.all([getTranslations('admin'), getLocale()]);
  const regions = countriesIn(locale).map(({ code, name }) => ({ value: code, label: name }));
  return (
    <AdminPage areas={['admin']}>
      <PageHeader title={t('nav.policy')} description={t('policy.description')} />
      <div className="grid max-w-4xl grid-cols-1 gap-6">
        <PolicyForms regions={regions} />
      </div>
    </AdminPage>
  );
}
