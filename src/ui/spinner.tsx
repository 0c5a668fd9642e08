import type { ReactNode } from 'react';
import { cx } from './cx';

/** With a label it announces the wait; without one it is decoration. */
export function Spinner({ label, className = 'size-4' }: { label?: string; className?: string }): ReactNode {
  const ring = 'inline-block shrink-0 animate-spin rounded-full border-2 border-current/25 border-t-current';
  return label ? (
    <span role="status" aria-label={label} className={cx(ring, className)} />
  ) : (
    <span className={cx(ring, className)} />
  );
}
