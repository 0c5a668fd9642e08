import { useFormatter } from 'next-intl';
import type { ReactNode } from 'react';

/** A share of a whole, in figures and as a bar. */
export function Meter({ label, value, of }: { label: string; value: number; of: number }): ReactNode {
  const format = useFormatter();
  const share = of ? value / of : 0;
  return (
    <div>
      <p className="mb-1.5 flex justify-between gap-4">
        {label}
        <span className="text-muted tabular-nums">
          {format.number(value)} · {format.number(share, { style: 'percent' })}
        </span>
      </p>
      <div className="h-2 overflow-hidden rounded-full bg-ink/10">
        <div className="h-full rounded-full bg-link" style={{ width: `${share * 100}%` }} />
      </div>
    </div>
  );
}
