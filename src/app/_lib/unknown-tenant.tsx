import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { AuthHeading } from '@/ui/auth-heading';
import { AuthShell } from '@/ui/auth-shell';
import { LinkButton } from '@/ui/link-button';

export const FIND_PORTAL_PATH = '/auth/find-portal';

export async function UnknownTenant(): Promise<ReactNode> {
  const t = await getTranslations('signIn');
  return (
    <AuthShell>
      <AuthHeading
        icon="search"
        title={t('unknownTenant.title')}
        description={t('unknownTenant.description')}
      />
      <LinkButton href={FIND_PORTAL_PATH}>{t('findPortal')}</LinkButton>
    </AuthShell>
  );
}
