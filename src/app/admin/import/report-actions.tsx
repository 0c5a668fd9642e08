'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { UploadReport } from '@/features/imports/uploads/report';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { useSensitive } from '@/ui/reauthentication';
import { isFinished } from './status';

export interface ReportActionsProps {
  report: UploadReport;
  /** False while choices are being made that the preview does not show yet. */
  canStart: boolean;
  onLeave(): void;
}

export function ReportActions({ report, canStart, onLeave }: ReportActionsProps): ReactNode {
  const t = useTranslations('imports.report');
  const utils = trpc.useUtils();
  const sensitive = useSensitive();
  const { id: importId, status, counts } = report;
  const refresh = () => utils.admin.imports.list.invalidate();
  const start = () => sensitive(() => api.admin.imports.start.mutate({ importId })).finally(refresh);
  const cancel = () => api.admin.imports.cancel.mutate({ importId }).finally(refresh);

  if (isFinished(report)) {
    return (
      <Button variant="secondary" icon="upload" onClick={onLeave}>
        {t('another')}
      </Button>
    );
  }
  if (status === 'importing') {
    return (
      <ConfirmButton size="md" title={t('stopQuestion')} description={t('stopWarning')} onConfirm={cancel}>
        {t('stop')}
      </ConfirmButton>
    );
  }
  return (
    <>
      <ActionButton size="md" act={cancel}>
        {t('discard')}
      </ActionButton>
      {status === 'ready' && canStart && counts.created + counts.updated > 0 && (
        <ActionButton variant="primary" size="md" act={start}>
          {counts.updated > 0 ? t('startUpdate', counts) : t('start', { count: counts.created })}
        </ActionButton>
      )}
    </>
  );
}
