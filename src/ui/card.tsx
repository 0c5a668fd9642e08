import type { ComponentProps, ReactNode } from 'react';
import { cx } from './cx';

export const CARD_CLASSES = 'min-w-0 rounded-xl border bg-surface p-4 shadow-card sm:p-6';

export function Card({ className, ...rest }: ComponentProps<'div'>): ReactNode {
  return <div {...rest} className={cx(CARD_CLASSES, className)} />;
}
