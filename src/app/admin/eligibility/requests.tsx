'use client';

import { keepPreviousData } from '@tanstack/react-query';
import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Card } from '@/ui/card';
import { EmptyState } from '@/ui/empty-state';
import { Loaded } from '@/ui/loaded';
import { Pager } from '@/ui/pager';
import { Select } from '@/ui/select';
import { TextField } from '@/ui/text-field';
import { RequestTable } from './request-table';
import { STATUSES, type Status } from './statuses';

interface View {
  search: string;
  status?: Status;
  trail: string[];
}

export function Requests(): ReactNode {
  const t = useTranslations('integrations.eligibility');
  const [{ search, status, trail }, setView] = useState<View>({ search: '', trail: [] });
  const query = trpc.admin.eligibility.list.useQuery(
    { search, status, cursor: trail.at(-1) },
    { placeholderData: keepPreviousData },
  );
  const filtered = Boolean(search || status);
  const empty = (
    <EmptyState
      icon="list"
      title={t(filtered ? 'noMatch' : 'none')}
      description={!filtered && t('noneHint')}
    />
  );

  return (
    <Card className="grid grid-cols-1 gap-5">
      <div className="grid max-w-lg gap-3 sm:grid-cols-2">
        <TextField
          type="search"
          label={t('search')}
          maxLength={64}
          value={search}
          onChange={(event) => setView({ search: event.target.value, status, trail: [] })}
        />
        <Select
          label={t('show')}
          value={status ?? ''}
          onChange={(event) =>
            setView({ search, status: STATUSES.find((one) => one === event.target.value), trail: [] })
          }
          options={[
            { value: '', label: t('all') },
            ...STATUSES.map((value) => ({ value, label: t(`statuses.${value}`) })),
          ]}
        />
      </div>
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            {items.length ? <RequestTable rows={items} /> : empty}
            <Pager
              trail={trail}
              next={nextCursor}
              pending={query.isPlaceholderData}
              onChange={(next) => setView({ search, status, trail: next })}
            />
          </>
        )}
      </Loaded>
    </Card>
  );
}
