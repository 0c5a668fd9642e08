'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { LoggedLogout } from '@/features/openid/logout-deliveries';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { DateTime } from '@/ui/date-time';
import { EmptyState } from '@/ui/empty-state';
import { Item, ItemList } from '@/ui/item-list';
import { Loaded } from '@/ui/loaded';
import { Pager } from '@/ui/pager';
import { Section } from '@/ui/section';
import { type Column, Table } from '@/ui/table';
import { DeliveryBadge } from '../../delivery-badge';
import { PersonLink } from '../../person-link';

/** Someone who is setting an app up tries it in another tab. */
const WATCHING = { refetchInterval: 5000 };

export function Failures({ appId }: { appId: string }): ReactNode {
  const t = useTranslations('apps.failures');
  const query = trpc.admin.apps.failures.useQuery({ appId }, WATCHING);
  return (
    <Section title={t('title')} description={t('description')}>
      <Loaded query={query} rows={1}>
        {(failures) =>
          failures.length === 0 ? (
            <EmptyState title={t('none')} />
          ) : (
            <ItemList>
              {failures.map(({ problem, detail, count, lastAt }) => (
                <Item
                  key={problem}
                  icon="alert"
                  title={t(`problems.${problem}`)}
                  detail={
                    <>
                      {detail && <code className="wrap-anywhere block font-mono text-ink">{detail}</code>}
                      {t.rich('when', { count, time: () => <DateTime value={lastAt} format="relative" /> })}
                    </>
                  }
                />
              ))}
            </ItemList>
          )
        }
      </Loaded>
    </Section>
  );
}

export function Logouts({ appId, listening }: { appId: string; listening: boolean }): ReactNode {
  const t = useTranslations('apps.logouts');
  const delivery = useTranslations('developers.deliveries');
  const changed = useChanged();
  const [trail, setTrail] = useState<string[]>([]);
  const query = trpc.admin.apps.logouts.useQuery({ appId, cursor: trail.at(-1) }, WATCHING);
  const { items = [], nextCursor = null } = query.data?.data ?? {};

  async function resend() {
    await api.admin.apps.resendLogouts.mutate({ appId });
    await changed(t('resent'));
  }

  const person = ({ userId, userLabel }: LoggedLogout) =>
    userLabel ? (
      <PersonLink id={userId} className="link wrap-anywhere">
        {userLabel}
      </PersonLink>
    ) : (
      <span className="text-muted">{t('erased')}</span>
    );
  const columns: Column<LoggedLogout>[] = [
    { header: t('person'), cell: person },
    {
      header: delivery('status'),
      cell: ({ status }) => <DeliveryBadge status={status} />,
    },
    {
      header: delivery('reply'),
      cell: ({ problem, httpStatus }) => (problem ? delivery(`problem.${problem}`) : (httpStatus ?? '–')),
    },
    { header: t('attempts'), cell: ({ attempts }) => attempts },
    { header: delivery('time'), cell: ({ createdAt }) => <DateTime value={createdAt} /> },
  ];
  const actions = items.some(({ status }) => status === 'failed') && (
    <ActionButton act={resend}>{t('resend')}</ActionButton>
  );
  const empty = <EmptyState title={t('none')} />;
  return (
    <Section title={t('title')} description={t(listening ? 'description' : 'notListening')} actions={actions}>
      <Loaded query={query} rows={1}>
        {() => (
          <Table
            caption={t('caption')}
            columns={columns}
            rows={items}
            rowKey={({ id }) => id}
            empty={empty}
          />
        )}
      </Loaded>
      <Pager trail={trail} next={nextCursor} onChange={setTrail} />
    </Section>
  );
}
