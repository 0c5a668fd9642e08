'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Button } from './button';

export interface PagerProps {
  /** The cursors that led to this page. The last is the page's own, and the first page has none. */
  trail: string[];
  /** The cursor of the page after this one. */
  next: string | null;
  /** While the next page loads, presses are ignored. */
  pending?: boolean;
  onChange(trail: string[]): void;
}

export function Pager({ trail, next, pending, onChange }: PagerProps): ReactNode {
  const t = useTranslations('common.pages');
  if (trail.length === 0 && !next) return null;
  const step = (label: string, to: string[] | null) => (
    <Button variant="secondary" size="sm" disabled={!to} onClick={() => to && !pending && onChange(to)}>
      {label}
    </Button>
  );
  return (
    <div className="flex items-center gap-2">
      <p aria-live="polite" className="mr-auto text-muted">
        {t('number', { number: trail.length + 1 })}
      </p>
      {step(t('previous'), trail.length ? trail.slice(0, -1) : null)}
      {step(t('next'), next ? [...trail, next] : null)}
    </div>
  );
}
