import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Inputs } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { ConfirmButton } from '@/ui/confirm-button';
import { useSensitive } from '@/ui/reauthentication';

export function RemoveFactor({
  which,
  name,
}: {
  which: Inputs['account']['removeFactor'];
  name: string;
}): ReactNode {
  const t = useTranslations();
  const sensitive = useSensitive();
  const changed = useChanged();
  const remove = trpc.account.removeFactor.useMutation();

  async function confirm() {
    await sensitive(() => remove.mutateAsync(which));
    await changed(t('account.factors.removed', { name }));
  }

  return (
    <ConfirmButton
      variant="dangerOutline"
      aria-label={`${t('common.remove')}: ${name}`}
      title={t('account.factors.removeQuestion', { name })}
      description={t('account.factors.removeWarning')}
      onConfirm={confirm}
    >
      {t('common.remove')}
    </ConfirmButton>
  );
}
