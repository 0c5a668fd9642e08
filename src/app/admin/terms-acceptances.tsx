import { keepPreviousData } from '@tanstack/react-query';
import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { AcceptanceView } from '@/journeys/admin/pages/acceptances';
import { trpc } from '@/ui/api/trpc';
import { DateTime } from '@/ui/date-time';
import { Loaded } from '@/ui/loaded';
import { Pager } from '@/ui/pager';
import { Section } from '@/ui/section';
import { type Column, Table } from '@/ui/table';
import { PersonLink } from './person-link';

/** Everyone's, or one person's. With none to list it shows nothing, so a tenant that records none never sees it. */
export function TermsAcceptances({ userId }: { userId?: string }): ReactNode {
  const t = useTranslations('admin.acceptances');
  const [trail, setTrail] = useState<string[]>([]);
  const query = trpc.admin.pages.listAcceptances.useQuery(
    { userId, cursor: trail.at(-1) },
    { placeholderData: keepPreviousData },
  );
  if (!query.error && trail.length === 0 && !query.data?.data.items.length) return null;

  const person: Column<AcceptanceView> = {
    header: t('person'),
    cell: (row) => (
      <>
        <PersonLink id={row.userId}>{row.name ?? row.contact}</PersonLink>
        {row.name && <p className="wrap-anywhere text-muted">{row.contact}</p>}
      </>
    ),
  };
  const columns: Column<AcceptanceView>[] = [
    ...(userId ? [] : [person]),
    {
      header: t('version'),
      cell: ({ url, version }) => (
        <a href={url} target="_blank" rel="noreferrer" className="link">
          {version}
        </a>
      ),
    },
    { header: t('time'), cell: ({ acceptedAt }) => <DateTime value={acceptedAt} /> },
  ];
  return (
    <Section title={t('title')}>
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            <Table caption={t('title')} columns={columns} rows={items} rowKey={({ id }) => id} />
            <Pager trail={trail} next={nextCursor} pending={query.isPlaceholderData} onChange={setTrail} />
          </>
        )}
      </Loaded>
    </Section>
  );
}
