import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';

export function Skeleton({ rows = 3, className = 'h-10' }: { rows?: number; className?: string }): ReactNode {
  const t = useTranslations('common');
  return (
    <div role="status" aria-label={t('loading')} className="grid gap-3 motion-safe:animate-pulse">
      {[...Array(rows).keys()].map((row) => (
        <div key={row} className={`rounded-lg bg-line/60 ${className}`} />
      ))}
    </div>
  );
}
