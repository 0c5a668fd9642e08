'use client';

import { keepPreviousData } from '@tanstack/react-query';
import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { Card } from '@/ui/card';
import { EmptyState } from '@/ui/empty-state';
import { Loaded } from '@/ui/loaded';
import { Select } from '@/ui/select';
import { TextField } from '@/ui/text-field';
import { RequestTable } from './request-table';
import { STATUSES, type Status } from './statuses';

export function Requests(): ReactNode {
  const t = useTranslations('integrations.eligibility');
  const [search, setSearch] = useState('');
  const [status, setStatus] = useState<Status>();
  const query = trpc.admin.eligibility.list.useInfiniteQuery(
    { search, status },
    { getNextPageParam: ({ data }) => data.next, placeholderData: keepPreviousData },
  );
  const data = query.data && { data: query.data.pages.flatMap((page) => page.data.requests) };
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
          onChange={(event) => setSearch(event.target.value)}
        />
        <Select
          label={t('show')}
          value={status ?? ''}
          onChange={(event) => setStatus(STATUSES.find((one) => one === event.target.value))}
          options={[
            { value: '', label: t('all') },
            ...STATUSES.map((value) => ({ value, label: t(`statuses.${value}`) })),
          ]}
        />
      </div>
      <Loaded query={{ ...query, data }}>
        {(rows) => (rows.length ? <RequestTable rows={rows} /> : empty)}
      </Loaded>
      {query.hasNextPage && (
        <Button
          variant="secondary"
          className="justify-self-center"
          pending={query.isFetchingNextPage}
          onClick={() => query.fetchNextPage()}
        >
          {t('more')}
        </Button>
      )}
    </Card>
  );
}
