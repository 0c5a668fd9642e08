import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { RequestView } from '@/journeys/get-started/eligibility/review';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { Badge } from '@/ui/badge';
import { ConfirmButton } from '@/ui/confirm-button';
import { ConfirmDialog } from '@/ui/confirm-dialog';
import { DateTime } from '@/ui/date-time';
import { Select } from '@/ui/select';
import { type Column, Table } from '@/ui/table';
import { useAction } from '@/ui/use-action';
import { PersonLink } from '../person-link';
import { STATUSES, type Status } from './statuses';

export function RequestTable({ rows }: { rows: RequestView[] }): ReactNode {
  const t = useTranslations('integrations.eligibility');
  const common = useTranslations('common');
  const utils = trpc.useUtils();
  const { run } = useAction();
  const refresh = () => utils.admin.eligibility.list.invalidate();
  const [decision, setDecision] = useState<RequestView>();
  const save = ({ id, status }: RequestView) =>
    api.admin.eligibility.decide.mutate({ id, status }).then(refresh);
  // A decision is mailed, and an arrow key is enough to change a select.
  const decide = (row: RequestView) =>
    row.status === 'pending' ? run(() => save(row), common('saved')) : setDecision(row);

  const columns: Column<RequestView>[] = [
    { header: t('reference'), cell: (row) => <Reference {...row} /> },
    { header: t('person'), cell: (row) => <Requester {...row} /> },
    { header: t('address'), cell: ({ person }) => Object.values(person.address ?? {}).join(', ') },
    {
      header: t('status'),
      cell: (row) => (
        <Select
          label={t('statusOf', { reference: row.reference })}
          hideLabel
          className="w-40"
          value={row.status}
          onChange={(event) => decide({ ...row, status: event.target.value as Status })}
          options={STATUSES.map((value) => ({ value, label: t(`statuses.${value}`) }))}
        />
      ),
    },
    {
      header: common('delete'),
      hideHeader: true,
      align: 'right',
      cell: ({ id, reference }) => (
        <ConfirmButton
          aria-label={`${common('delete')}: ${reference}`}
          title={t('deleteQuestion', { reference })}
          description={t('deleteWarning')}
          onConfirm={() => api.admin.eligibility.delete.mutate({ id }).then(refresh)}
        >
          {common('delete')}
        </ConfirmButton>
      ),
    },
  ];
  return (
    <>
      <Table caption={t('caption')} columns={columns} rows={rows} rowKey={({ id }) => id} />
      {decision && (
        <ConfirmDialog
          open
          danger={false}
          title={t('decideQuestion', {
            reference: decision.reference,
            status: t(`statuses.${decision.status}`),
          })}
          description={t('decideWarning')}
          confirmLabel={t('decide')}
          onConfirm={() => save(decision)}
          onClose={() => setDecision(undefined)}
        />
      )}
    </>
  );
}

function Reference({ reference, createdAt, salesforceCaseId }: RequestView): ReactNode {
  const t = useTranslations('integrations.eligibility');
  return (
    <>
      <p className="whitespace-nowrap font-mono text-[0.8125rem]">{reference}</p>
      <p className="text-muted text-xs">
        <DateTime value={createdAt} />
      </p>
      {salesforceCaseId && <p className="text-muted text-xs">{t('case', { id: salesforceCaseId })}</p>}
    </>
  );
}

function Requester({ userId, person }: RequestView): ReactNode {
  const t = useTranslations('integrations.eligibility');
  const name = `${person.firstName} ${person.lastName}`;
  return (
    <>
      {userId ? (
        <PersonLink id={userId}>{name}</PersonLink>
      ) : (
        <p>
          {name} <Badge>{t('guest')}</Badge>
        </p>
      )}
      <p className="wrap-anywhere text-muted">{person.email}</p>
    </>
  );
}
