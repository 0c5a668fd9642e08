'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { api } from './api/client';
import { failureCode } from './api/failure';
import { Button } from './button';
import { leaveFor } from './leave-for';
import { useAction } from './use-action';

export function SignOutButton({ tenant }: { tenant: string }): ReactNode {
  const t = useTranslations('common');
  const { pending, run } = useAction();

  async function signOut() {
    await api.auth.logout.mutate().catch((error) => {
      if (failureCode(error) !== 'UNAUTHORIZED') throw error;
    });
    await leaveFor(`/auth/login?${new URLSearchParams({ tenant })}`);
  }

  return (
    <Button variant="secondary" size="sm" icon="signOut" pending={pending} onClick={() => run(signOut)}>
      {t('signOut')}
    </Button>
  );
}
