import type { ReactNode } from 'react';

export function Stat({
  label,
  value,
  hint,
}: {
  label: ReactNode;
  value: ReactNode;
  hint?: ReactNode;
}): ReactNode {
  return (
    <dl className="min-w-0 rounded-xl border bg-surface p-4 shadow-card">
      <dt className="text-[0.8125rem] text-muted">{label}</dt>
      <dd className="mt-1 font-semibold text-2xl tabular-nums tracking-tight">{value}</dd>
      {hint && <dd className="mt-0.5 text-muted text-xs">{hint}</dd>}
    </dl>
  );
}
