import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { requireNamedTenant } from '@/app/_lib/named-tenant';
import { titled } from '@/app/_lib/page-title';
import { PageHeader } from '@/ui/page-header';
import { AccountPage } from './account-page';
import { ActivitySection } from './activity-section';
import { ConnectedAppsSection } from './connected-apps-section';
import { DataSection } from './data-section';
import { DevicesSection } from './devices-section';
import { FactorsSection } from './factors/factors-section';
import { IdentitiesSection } from './identities-section';
import { ProfileSection } from './profile/profile-section';
import { SessionsSection } from './sessions-section';

export const generateMetadata = titled('account.title');

export default async function OwnAccountPage(): Promise<ReactNode> {
  const [page, t] = await Promise.all([requireNamedTenant(), getTranslations('account')]);
  const { slug } = page.tenant;
  return (
    <AccountPage areas={['account', 'signIn', 'connections']}>
      <PageHeader title={t('title')} description={t('description')} />
      <div className="grid max-w-4xl grid-cols-1 gap-6">
        <ProfileSection tenant={slug} />
        <IdentitiesSection />
        <FactorsSection />
        <DevicesSection />
        <SessionsSection />
        <ConnectedAppsSection />
        <ActivitySection />
        <DataSection tenant={slug} />
      </div>
    </AccountPage>
  );
}
