'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { api } from './api/client';
import { Button } from './button';
import { leaveFor } from './leave-for';
import { useAction } from './use-action';

export function SignOutButton({ tenant }: { tenant: string }): ReactNode {
  const t = useTranslations('common');
  const { pending, run } = useAction();

  async function signOut() {
    const { data } = await api.auth.logout.mutate();
    // The server no longer knows the tenant of a session that had already ended.
    const entrance = new URL(data.redirectTo);
    entrance.searchParams.set('tenant', tenant);
    await leaveFor(entrance.href);
  }

  return (
    <Button variant="secondary" size="sm" icon="signOut" pending={pending} onClick={() => run(signOut)}>
      {t('signOut')}
    </Button>
  );
}
