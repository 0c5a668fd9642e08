'use client';

import { useFormatter, useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { TenantLink } from '@/app/operator/tenant-link';
import type { DeadJob, JobCounts } from '@/journeys/operator/queue';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { DateTime } from '@/ui/date-time';
import { EmptyState } from '@/ui/empty-state';
import { Loaded } from '@/ui/loaded';
import { useSensitive } from '@/ui/reauthentication';
import { Section } from '@/ui/section';
import { type Column, Table } from '@/ui/table';

export function Queue(): ReactNode {
  const t = useTranslations('operator.queue');
  const format = useFormatter();
  const query = trpc.operator.queue.useQuery(undefined, { refetchInterval: 10_000 });

  const job = {
    header: t('job'),
    cell: ({ name }: { name: string }) => <code className="font-mono">{name}</code>,
  };
  const counts = (['waiting', 'retrying', 'dead'] as const).map(
    (state): Column<JobCounts> => ({
      header: t(state),
      align: 'right',
      cell: (row) => format.number(row[state]),
    }),
  );
  const deadColumns: Column<DeadJob>[] = [
    job,
    { header: t('tenant'), cell: ({ tenant }) => (tenant ? <TenantLink slug={tenant} /> : '–') },
    { header: t('error'), cell: ({ error }) => error ?? '–', className: 'wrap-anywhere' },
    { header: t('failedAt'), cell: ({ failedAt }) => <DateTime value={failedAt} format="relative" /> },
    { header: t('retry'), hideHeader: true, align: 'right', cell: (row) => <Retry job={row} /> },
  ];
  return (
    <Loaded query={query}>
      {({ kinds, deadJobs }) => (
        <>
          <Section title={t('title')}>
            <Table
              caption={t('title')}
              columns={[job, ...counts]}
              rows={kinds}
              rowKey={({ name }) => name}
              empty={<EmptyState title={t('empty')} />}
            />
          </Section>
          {deadJobs.length > 0 && (
            <Section title={t('deadJobs')} description={t('deadHint')}>
              <Table caption={t('deadJobs')} columns={deadColumns} rows={deadJobs} rowKey={({ id }) => id} />
            </Section>
          )}
        </>
      )}
    </Loaded>
  );
}

function Retry({ job: { id, name } }: { job: DeadJob }): ReactNode {
  const t = useTranslations('operator.queue');
  const sensitive = useSensitive();
  const changed = useChanged();

  async function retry() {
    await sensitive(() => api.operator.retryJob.mutate({ jobId: id }));
    await changed(t('retried'));
  }

  return (
    <ActionButton aria-label={`${t('retry')}: ${name}`} act={retry}>
      {t('retry')}
    </ActionButton>
  );
}
