'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { leaveFor } from '@/ui/leave-for';

export function ConfirmSignOut({ onward }: { onward: string }): ReactNode {
  const t = useTranslations('common');

  async function signOut() {
    await api.auth.logout.mutate();
    await leaveFor(onward, { replace: true });
  }

  return (
    <ActionButton variant="primary" size="md" act={signOut}>
      {t('signOut')}
    </ActionButton>
  );
}
