'use client';

import { useFormatter, useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { UploadReport } from '@/features/imports/uploads/report';
import { Button } from '@/ui/button';
import { DateTime } from '@/ui/date-time';
import { Section } from '@/ui/section';
import { type Column, Table } from '@/ui/table';
import { StatusBadge } from './status';

export interface HistorySectionProps {
  reports: UploadReport[];
  onChoose(importId: string): void;
}

export function HistorySection({ reports, onChoose }: HistorySectionProps): ReactNode {
  const t = useTranslations('imports');
  const format = useFormatter();
  if (reports.length === 0) return null;
  const columns: Column<UploadReport>[] = [
    {
      header: t('upload.file'),
      cell: ({ id, fileName }) => (
        <Button variant="link" className="wrap-anywhere" onClick={() => onChoose(id)}>
          {fileName}
        </Button>
      ),
    },
    { header: t('history.date'), cell: ({ createdAt }) => <DateTime value={createdAt} /> },
    { header: t('history.status'), cell: ({ status }) => <StatusBadge status={status} /> },
    { header: t('outcomes.created'), cell: ({ counts }) => format.number(counts.created), align: 'right' },
    { header: t('outcomes.failed'), cell: ({ counts }) => format.number(counts.failed), align: 'right' },
  ];
  return (
    <Section title={t('history.title')} description={t('history.description')}>
      <Table caption={t('history.title')} columns={columns} rows={reports} rowKey={({ id }) => id} />
    </Section>
  );
}
