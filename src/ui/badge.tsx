import type { ReactNode } from 'react';
import { TONE_CLASSES, type Tone } from './tones';

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={`inline-flex items-center gap-1 whitespace-nowrap rounded-md px-1.5 py-0.5 font-medium text-xs ring-1 ring-current/15 ring-inset ${TONE_CLASSES[tone]}`}
    >
      {children}
    </span>
  );
}
