'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { DomainDescription } from '@/features/domains/describe';
import { Badge } from '@/ui/badge';
import { Button } from '@/ui/button';
import { Section } from '@/ui/section';
import { StatusBadge } from './status';

interface Props {
  domains: DomainDescription[];
  shownId?: string;
  onChoose(id: string): void;
}

export function DomainList({ domains, shownId, onChoose }: Props): ReactNode {
  const t = useTranslations('domain');
  return (
    <Section title={t('list.title')} description={t('list.description')}>
      <ul className="divide-y">
        {domains.map(({ id, displayName, status, primary }) => (
          <li key={id} className="flex min-h-13 items-center justify-between gap-3 py-2">
            <span className="flex min-w-0 flex-wrap items-center gap-x-2 gap-y-1">
              <span className="wrap-anywhere font-medium">{displayName}</span>
              <StatusBadge status={status} />
              {primary && <Badge tone="neutral">{t('primary.badge')}</Badge>}
            </span>
            {id === shownId ? (
              <span className="shrink-0 text-muted">{t('list.shown')}</span>
            ) : (
              <Button
                variant="secondary"
                size="sm"
                className="shrink-0"
                aria-label={t('list.manageNamed', { domain: displayName })}
                onClick={() => onChoose(id)}
              >
                {t('list.manage')}
              </Button>
            )}
          </li>
        ))}
      </ul>
    </Section>
  );
}
