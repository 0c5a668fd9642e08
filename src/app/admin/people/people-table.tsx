import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { PersonSummary } from '@/journeys/admin/people/summary';
import { DateTime } from '@/ui/date-time';
import { EmptyState } from '@/ui/empty-state';
import { type Column, Table } from '@/ui/table';
import { PersonLink } from '../person-link';
import { KycBadge, StatusBadge } from './badges';

function Who({ id, name, email, phone }: PersonSummary): ReactNode {
  const [first, second] = [name, email, phone].filter(Boolean);
  return (
    <div className="wrap-anywhere">
      <PersonLink id={id}>{first}</PersonLink>
      {second && <div className="text-[0.8125rem] text-muted">{second}</div>}
    </div>
  );
}

export function PeopleTable({ people, showsKyc }: { people: PersonSummary[]; showsKyc: boolean }): ReactNode {
  const t = useTranslations('admin.people');
  const kyc: Column<PersonSummary> = {
    header: t('kycStatus'),
    cell: ({ kycStatus }) => <KycBadge status={kycStatus} />,
  };
  return (
    <Table
      caption={t('caption')}
      rows={people}
      rowKey={({ id }) => id}
      empty={<EmptyState icon="search" title={t('none')} description={t('noneHint')} />}
      columns={[
        { header: t('person'), cell: (person) => <Who {...person} /> },
        { header: t('role'), cell: ({ role }) => role },
        { header: t('status'), cell: ({ status }) => <StatusBadge status={status} /> },
        ...(showsKyc ? [kyc] : []),
        {
          header: t('lastSignIn'),
          cell: ({ lastSignInAt }) =>
            lastSignInAt ? <DateTime value={lastSignInAt} format="relative" /> : t('never'),
          align: 'right',
          className: 'text-muted',
        },
      ]}
    />
  );
}
