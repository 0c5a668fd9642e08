import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Badge } from '@/ui/badge';

const TONES = { pending_dns: 'info', active: 'success', dns_drift: 'danger', disabled: 'neutral' } as const;

type Status = keyof typeof TONES;

export function StatusBadge({ status }: { status: Status }): ReactNode {
  const t = useTranslations('domain.status');
  return <Badge tone={TONES[status]}>{t(status)}</Badge>;
}

/** Heads the section of a domain or a mail sender. A change of status is announced. */
export function StatusTitle({ name, status }: { name: string; status: Status }): ReactNode {
  return (
    <span className="flex flex-wrap items-center gap-x-2">
      <span className="wrap-anywhere">{name}</span>
      <span aria-live="polite">
        <StatusBadge status={status} />
      </span>
    </span>
  );
}
