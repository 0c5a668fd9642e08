import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { DateTime } from '@/ui/date-time';

export function Facts({ children }: { children: ReactNode }): ReactNode {
  return <span className="flex flex-wrap gap-x-4">{children}</span>;
}

export function When({
  what,
  at,
}: {
  what: 'added' | 'lastUsed' | 'lastActive' | 'expires';
  at: Date;
}): ReactNode {
  const t = useTranslations('account.when');
  const format = what === 'added' || what === 'expires' ? 'date' : 'relative';
  return <span>{t.rich(what, { time: () => <DateTime value={at} format={format} /> })}</span>;
}
