import type { ReactNode } from 'react';
import { CopyButton } from './copy-button';

/** A key, record or address to be carried elsewhere. `label` names its copy button. */
export function Copyable({ value, label }: { value: string; label?: string }): ReactNode {
  return (
    <div className="flex items-center justify-between gap-2 rounded-lg border bg-subtle py-1 pr-1 pl-3">
      <code className="wrap-anywhere min-w-0 select-all font-mono text-[0.8125rem] text-ink">{value}</code>
      <CopyButton value={value} label={label} iconOnly />
    </div>
  );
}
