import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { UploadReport } from '@/features/imports/uploads/report';
import { Badge } from '@/ui/badge';
import type { Tone } from '@/ui/tones';

const TONES: Record<UploadReport['status'], Tone> = {
  uploading: 'info',
  previewing: 'info',
  unreadable: 'warning',
  ready: 'info',
  importing: 'info',
  done: 'success',
  failed: 'danger',
  cancelled: 'neutral',
};

export const isWorking = ({ status }: UploadReport): boolean =>
  status === 'previewing' || status === 'importing';
export const isFinished = ({ status }: UploadReport): boolean =>
  ['done', 'failed', 'cancelled'].includes(status);

export function StatusBadge({ status }: Pick<UploadReport, 'status'>): ReactNode {
  const t = useTranslations('imports.status');
  return <Badge tone={TONES[status]}>{t(status)}</Badge>;
}
