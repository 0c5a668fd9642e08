import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { AuthHeading } from '@/ui/auth-heading';
import { AuthShell } from '@/ui/auth-shell';
import { LinkButton } from '@/ui/link-button';

export default function NotFound(): ReactNode {
  const t = useTranslations('common');
  return (
    <AuthShell>
      <AuthHeading icon="search" title={t('notFound.title')} description={t('notFound.description')} />
      <LinkButton href="/">{t('goHome')}</LinkButton>
    </AuthShell>
  );
}
