'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { ActionButton } from '@/ui/action-button';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Checkbox } from '@/ui/checkbox';
import { download } from '@/ui/download';
import { FormButton } from '@/ui/form-button';
import { Item, ItemList } from '@/ui/item-list';
import { leaveFor } from '@/ui/leave-for';
import { useSensitive } from '@/ui/reauthentication';
import { Section } from '@/ui/section';

export function DataSection({ tenant }: { tenant: string }): ReactNode {
  const t = useTranslations('account.data');
  const sensitive = useSensitive();
  const changed = useChanged();
  const exportData = trpc.account.exportData.useMutation();
  const deleteAccount = trpc.account.delete.useMutation();

  async function downloadData() {
    const data = await sensitive(() => exportData.mutateAsync());
    download(`${tenant}-account.json`, 'application/json', `${JSON.stringify(data, null, 2)}\n`);
    await changed(t('downloaded'));
  }

  async function erase() {
    await sensitive(() => deleteAccount.mutateAsync());
    await leaveFor(`/auth/login?${new URLSearchParams({ tenant, from: 'deletion' })}`);
  }

  return (
    <Section id="data" title={t('title')}>
      <ItemList>
        <Item
          icon="download"
          title={t('copy')}
          detail={t('copyDetail')}
          actions={<ActionButton act={downloadData}>{t('download')}</ActionButton>}
        />
        <Item
          icon="trash"
          title={t('close')}
          detail={t('closeDetail')}
          actions={
            <FormButton
              danger
              variant="dangerOutline"
              label={t('delete')}
              title={t('deleteQuestion')}
              description={t('deleteWarning')}
              onSubmit={erase}
            >
              <Checkbox name="understood" label={t('understood')} required />
            </FormButton>
          }
        />
      </ItemList>
    </Section>
  );
}
