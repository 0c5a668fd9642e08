'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { LoggedDelivery } from '@/features/webhooks/deliveries';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { Checkbox } from '@/ui/checkbox';
import { DateTime } from '@/ui/date-time';
import { EmptyState } from '@/ui/empty-state';
import { Loaded } from '@/ui/loaded';
import { Pager } from '@/ui/pager';
import { type Column, Table } from '@/ui/table';
import { DeliveryBadge } from '../delivery-badge';
import { DeliveryDialog, Outcome } from './delivery-dialog';

/** Asks again quickly while a delivery is about to change, so that a test event is seen to arrive. */
function refreshInterval(deliveries: LoggedDelivery[] = []): number {
  return deliveries.some(({ underWay }) => underWay) ? 1000 : 10_000;
}

export function DeliveryLog({ endpointId, active }: { endpointId: string; active: boolean }): ReactNode {
  const t = useTranslations('developers.deliveries');
  const [trail, setTrail] = useState<string[]>([]);
  const [onlyFailed, setOnlyFailed] = useState(false);
  const [openId, setOpenId] = useState<string>();
  const query = trpc.admin.webhooks.deliveries.useQuery(
    { endpointId, cursor: trail.at(-1), status: onlyFailed ? 'failed' : undefined },
    { refetchInterval: ({ state }) => active && refreshInterval(state.data?.data.items) },
  );
  const { items: deliveries = [], nextCursor = null } = query.data?.data ?? {};
  const opened = deliveries.find(({ id }) => id === openId);

  const columns: Column<LoggedDelivery>[] = [
    { header: t('event'), cell: ({ type }) => <code className="font-mono text-[0.8125rem]">{type}</code> },
    { header: t('status'), cell: ({ status }) => <DeliveryBadge status={status} /> },
    { header: t('reply'), cell: ({ attempts: [last] }) => (last ? <Outcome attempt={last} /> : '–') },
    { header: t('time'), cell: ({ createdAt }) => <DateTime value={createdAt} /> },
    {
      header: t('details'),
      hideHeader: true,
      align: 'right',
      cell: ({ id, type }) => (
        <Button
          variant="secondary"
          size="sm"
          aria-label={`${t('details')}: ${type}`}
          onClick={() => setOpenId(id)}
        >
          {t('details')}
        </Button>
      ),
    },
  ];
  const empty = <EmptyState title={t(onlyFailed ? 'noneFailed' : 'none')} />;

  function filter(failed: boolean) {
    setOnlyFailed(failed);
    setTrail([]);
  }

  return (
    <>
      <div className="flex flex-wrap items-center justify-between gap-2 border-t pt-4">
        <h3 className="font-semibold">{t('title')}</h3>
        <Checkbox
          label={t('onlyFailed')}
          checked={onlyFailed}
          onChange={({ target }) => filter(target.checked)}
        />
      </div>
      <Loaded query={query}>
        {() => (
          <Table
            caption={t('title')}
            columns={columns}
            rows={deliveries}
            rowKey={({ id }) => id}
            empty={empty}
          />
        )}
      </Loaded>
      <Pager trail={trail} next={nextCursor} onChange={setTrail} />
      {opened && <DeliveryDialog delivery={opened} canResend={active} onClose={() => setOpenId(undefined)} />}
    </>
  );
}
