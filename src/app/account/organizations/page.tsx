import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { requireNamedTenant } from '@/app/_lib/named-tenant';
import { titled } from '@/app/_lib/page-title';
import { openInvitation } from '@/journeys/organizations/accept';
import { Alert } from '@/ui/alert';
import { PageHeader } from '@/ui/page-header';
import { AccountPage } from '../account-page';
import { AcceptInvitation, OwnOrganizations } from './own-organizations';

export const generateMetadata = titled('organizations.title');

export default async function OrganizationsPage(): Promise<ReactNode> {
  const [page, t] = await Promise.all([requireNamedTenant(), getTranslations('organizations')]);
  const token = page.query.get('invitation')?.trim();
  const invitation = token ? await openInvitation(page.services, token) : null;
  return (
    <AccountPage areas={['organizations']}>
      <PageHeader title={t('title')} description={t('own.description')} />
      <div className="grid max-w-4xl grid-cols-1 gap-6">
        {token &&
          (invitation?.holderId === page.session.userId ? (
            <AcceptInvitation token={token} name={invitation.organizationName} />
          ) : (
            <Alert tone="warning">{t('errors.otherAddress')}</Alert>
          ))}
        <OwnOrganizations />
      </div>
    </AccountPage>
  );
}
