import type { ReactNode } from 'react';

/** `value` runs from 0 to 1. */
export function ProgressBar({ label, value }: { label: string; value: number }): ReactNode {
  return (
    <progress
      aria-label={label}
      value={value}
      className="h-2 w-full appearance-none overflow-hidden rounded-full bg-subtle [&::-moz-progress-bar]:bg-brand [&::-webkit-progress-bar]:bg-subtle [&::-webkit-progress-value]:bg-brand [&::-webkit-progress-value]:transition-[width]"
    />
  );
}
