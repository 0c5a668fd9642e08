import { type ReactNode, useState } from 'react';
import type { SecondStep } from '@/features/factors/proof';
import { FACTOR_ICONS } from '../factors/factor-icons';
import { Icon } from '../icon';
import { IconTile } from '../icon-tile';
import { Spinner } from '../spinner';
import { useAction } from '../use-action';

export interface WayListProps<Way extends SecondStep> {
  ways: { way: Way; label: string; hint?: string }[];
  onChoose(way: Way): Promise<void>;
}

const focusFirst = (list: HTMLElement | null) => list?.querySelector('button')?.focus();

export function WayList<Way extends SecondStep>({ ways, onChoose }: WayListProps<Way>): ReactNode {
  const { pending, run } = useAction();
  const [chosen, setChosen] = useState<Way>();

  function choose(way: Way) {
    if (pending) return;
    setChosen(way);
    void run(() => onChoose(way));
  }

  return (
    <div ref={focusFirst} className="grid grid-cols-1 gap-2">
      {ways.map(({ way, label, hint }) => (
        <button
          key={way}
          type="button"
          onClick={() => choose(way)}
          className="flex items-center gap-3 rounded-xl border p-2.5 pr-3 text-left shadow-card hover:border-line-strong"
        >
          <IconTile name={FACTOR_ICONS[way]} />
          <span className="min-w-0 flex-1">
            <span className="block font-medium">{label}</span>
            {hint && <span className="block text-[0.8125rem] text-muted">{hint}</span>}
          </span>
          {pending && chosen === way ? (
            <Spinner />
          ) : (
            <Icon name="chevronRight" className="size-4 text-muted" />
          )}
        </button>
      ))}
    </div>
  );
}
