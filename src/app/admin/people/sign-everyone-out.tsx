'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { ConfirmButton } from '@/ui/confirm-button';

export function SignEveryoneOut(): ReactNode {
  const t = useTranslations('admin');
  const changed = useChanged();

  async function signOut() {
    const { data } = await api.admin.people.endEveryonesSessions.mutate();
    await changed(t('person.sessions.ended', { count: data.sessionsEnded }));
  }

  return (
    <ConfirmButton
      size="md"
      title={t('people.everyone.question')}
      description={t('people.everyone.warning')}
      onConfirm={signOut}
    >
      {t('people.everyone.action')}
    </ConfirmButton>
  );
}
