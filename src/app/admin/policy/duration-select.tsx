import { useFormatter } from 'next-intl';
import type { ReactNode } from 'react';
import type { FieldProps } from '@/ui/field';
import type { FormValues } from '@/ui/form-values';
import { Select } from '@/ui/select';

const MINUTES_IN = { year: 525_600, day: 1440, hour: 60, minute: 1 };

export interface DurationSelectProps extends FieldProps {
  unit: 'minute' | 'day';
  choices: number[];
  /** Offered too, since the API can set lengths that are not among the choices. */
  current: number | null;
  /** A first choice that is no length. */
  special?: { value: 0 | null; label: string };
}

/** In the largest unit that fits exactly. */
export function useDurationWords(): (minutes: number) => string {
  const format = useFormatter();
  return (minutes) => {
    const [unit, length] = Object.entries(MINUTES_IN).find(([, size]) => minutes % size === 0) ?? [
      'minute',
      1,
    ];
    return format.number(minutes / length, { style: 'unit', unit, unitDisplay: 'long' });
  };
}

export function DurationSelect({
  unit,
  choices,
  current,
  special,
  ...field
}: DurationSelectProps): ReactNode {
  const words = useDurationWords();
  const options = [...new Set(current ? [...choices, current] : choices)]
    .sort((one, other) => one - other)
    .map((length) => ({ value: String(length), label: words(length * MINUTES_IN[unit]) }));
  if (special) options.unshift({ value: String(special.value ?? ''), label: special.label });
  return <Select {...field} options={options} defaultValue={current ?? ''} />;
}

export function optionalDuration(values: FormValues, name: string): number | null {
  return values.optional(name) ? Number(values.text(name)) : null;
}
