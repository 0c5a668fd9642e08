'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { ApiKeySummary } from '@/features/api-keys/api-keys';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Badge } from '@/ui/badge';
import { CARD_CLASSES } from '@/ui/card';
import { ConfirmButton } from '@/ui/confirm-button';
import { DateTime } from '@/ui/date-time';
import { EmptyState } from '@/ui/empty-state';
import { Loaded } from '@/ui/loaded';
import { type Column, Table } from '@/ui/table';

export function KeyList(): ReactNode {
  const t = useTranslations('developers.keys');
  const changed = useChanged();
  const query = trpc.admin.apiKeys.list.useQuery();
  const revoke = trpc.admin.apiKeys.revoke.useMutation({ onSuccess: () => changed(t('wasRevoked')) });

  const columns: Column<ApiKeySummary>[] = [
    { header: t('name'), cell: ({ name }) => <span className="wrap-anywhere font-medium">{name}</span> },
    {
      header: t('key'),
      cell: ({ lastFour }) => <code className="whitespace-nowrap font-mono">…{lastFour}</code>,
    },
    {
      header: t('access'),
      cell: ({ access }) => <Badge tone={access === 'write' ? 'warning' : 'neutral'}>{t(access)}</Badge>,
    },
    {
      header: t('lastUsed'),
      cell: ({ lastUsedAt }) =>
        lastUsedAt ? <DateTime value={lastUsedAt} format="relative" /> : t('unused'),
    },
    {
      header: t('expires'),
      cell({ status, expiresAt }) {
        if (status !== 'active') return <Badge tone="danger">{t(status)}</Badge>;
        return expiresAt ? <DateTime value={expiresAt} format="date" /> : t('never');
      },
    },
    {
      header: t('revoke'),
      hideHeader: true,
      align: 'right',
      cell: ({ id, name, status }) =>
        status === 'active' && (
          <ConfirmButton
            aria-label={`${t('revoke')}: ${name}`}
            title={t('revokeQuestion', { name })}
            description={t('revokeWarning')}
            onConfirm={() => revoke.mutateAsync({ keyId: id })}
          >
            {t('revoke')}
          </ConfirmButton>
        ),
    },
  ];
  const empty = <EmptyState icon="key" title={t('none')} description={t('noneHint')} />;
  return (
    <div className={CARD_CLASSES}>
      <Loaded query={query}>
        {(keys) => (
          <Table caption={t('caption')} columns={columns} rows={keys} rowKey={({ id }) => id} empty={empty} />
        )}
      </Loaded>
    </div>
  );
}
