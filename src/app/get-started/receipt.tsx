import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { AuthHeading } from '@/ui/auth-heading';
import { Copyable } from '@/ui/copyable';

export interface ReceiptProps {
  reference: string;
  description: string;
  children: ReactNode;
}

export function Receipt({ reference, description, children }: ReceiptProps): ReactNode {
  const t = useTranslations('getStarted.received');
  return (
    <>
      <AuthHeading icon="checkCircle" title={t('title')} description={description} />
      <Copyable value={reference} label={t('copy')} />
      {children}
    </>
  );
}
