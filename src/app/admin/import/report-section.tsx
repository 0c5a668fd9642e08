'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { UploadReport } from '@/features/imports/uploads/report';
import { Alert } from '@/ui/alert';
import { Section } from '@/ui/section';
import { OptionsForm } from './options-form';
import { ProblemsTable } from './problems-table';
import { ProgressBar } from './progress-bar';
import { ReportActions } from './report-actions';
import { SampleTable } from './sample-table';
import { isWorking, StatusBadge } from './status';
import { Totals } from './totals';

export function ReportSection({ report, onLeave }: { report: UploadReport; onLeave(): void }): ReactNode {
  const t = useTranslations('imports');
  const { status, facts, counts, stopped } = report;
  const readAs =
    facts && t('report.readAs', { format: t(`formats.${facts.format}`), encoding: facts.encoding });
  const description = (
    <span role="status">
      <StatusBadge status={status} /> {readAs} {status === 'ready' && t('report.nothingChanged')}
    </span>
  );

  return (
    <Section
      title={<span className="wrap-anywhere">{report.fileName}</span>}
      description={description}
      actions={<ReportActions report={report} onLeave={onLeave} />}
    >
      {isWorking(report) && (
        <div className="grid gap-2">
          <ProgressBar label={t(`status.${status}`)} value={report.progress} />
          <p className="text-muted">{t('report.progress', { rows: counts.rows })}</p>
        </div>
      )}
      {stopped && <Alert tone={status === 'failed' ? 'danger' : 'warning'}>{stopped.message}</Alert>}
      {status === 'ready' && <Cautions report={report} />}
      <OptionsForm report={report} />
      {status !== 'unreadable' && <Totals report={report} />}
      {status === 'ready' && <SampleTable people={report.sample} />}
      {!isWorking(report) && status !== 'unreadable' && (
        <ProblemsTable key={status} importId={report.id} isPreview={status === 'ready'} />
      )}
    </Section>
  );
}

function Cautions({ report: { facts, counts } }: { report: UploadReport }): ReactNode {
  const t = useTranslations('imports.report');
  const columns = facts?.ignoredColumns.join(', ');
  return (
    <>
      {counts.admins > 0 && <Alert tone="warning">{t('admins', { count: counts.admins })}</Alert>}
      {columns && <Alert>{t('ignored', { columns })}</Alert>}
      {facts?.guessed && <Alert>{t('guessed', { encoding: facts.encoding })}</Alert>}
    </>
  );
}
