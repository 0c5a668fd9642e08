import { useLocale, useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Table } from './table';

const FILLS = {
  brand: 'bg-link',
  success: 'bg-emerald-600',
  danger: 'bg-rose-500',
  warning: 'bg-amber-500',
  info: 'bg-sky-600',
  neutral: 'bg-slate-400',
};

export type BarTone = keyof typeof FILLS;

export interface BarChartProps<Key extends string> {
  title: string;
  /** Heads the first column of the table, such as "Day". */
  periodLabel: string;
  series: readonly { key: Key; label: string; tone: BarTone }[];
  points: readonly { label: string; values: Record<Key, number> }[];
}

/** Stacked bars over time, with the same figures in a table below. */
export function BarChart<Key extends string>({
  title,
  periodLabel,
  series,
  points,
}: BarChartProps<Key>): ReactNode {
  const t = useTranslations('common');
  const { format } = new Intl.NumberFormat(useLocale());
  const totals = points.map(({ values }) => series.reduce((sum, { key }) => sum + values[key], 0));
  const top = axisTop(Math.max(0, ...totals));
  return (
    <figure className="grid grid-cols-1 gap-3">
      <ul className="flex flex-wrap gap-x-4 gap-y-1 text-muted text-xs">
        {series.map(({ key, label, tone }) => (
          <li key={key} className="flex items-center gap-1.5">
            <span className={`size-2.5 rounded-xs ${FILLS[tone]}`} />
            {label}
          </li>
        ))}
      </ul>
      <div
        role="img"
        aria-label={title}
        className="grid grid-cols-[auto_1fr] gap-2 pt-2 text-muted text-xs tabular-nums"
      >
        <div className="-my-2 flex flex-col justify-between text-right">
          <span>{format(top)}</span>
          <span>{format(top / 2)}</span>
          <span>0</span>
        </div>
        <div className="relative flex h-44 min-w-0 border-y">
          <div className="absolute inset-x-0 top-1/2 border-t" />
          {points.map(({ label, values }, index) => (
            <div
              key={index}
              title={[label, ...series.map((one) => `${one.label}: ${format(values[one.key])}`)].join('\n')}
              className="relative flex min-w-0 flex-1 flex-col-reverse items-center hover:bg-ink/5"
            >
              {series.map(({ key, tone }) => (
                <div
                  key={key}
                  style={{ height: `${(values[key] / top) * 100}%` }}
                  className={`w-3/4 max-w-10 ${FILLS[tone]}`}
                />
              ))}
            </div>
          ))}
        </div>
        <div className="col-start-2 flex justify-between">
          <span>{points[0]?.label}</span>
          <span>{points.length > 1 && points.at(-1)?.label}</span>
        </div>
      </div>
      <details>
        <summary className="link mb-2 w-fit text-[0.8125rem]">{t('showTable')}</summary>
        <Table
          caption={title}
          rows={points}
          rowKey={(_, index) => index}
          columns={[
            { header: periodLabel, cell: (point) => point.label },
            ...series.map(({ key, label }) => ({
              header: label,
              align: 'right' as const,
              cell: (point: (typeof points)[number]) => format(point.values[key]),
            })),
          ]}
        />
      </details>
    </figure>
  );
}

/** A round number at or above the tallest bar, whose half is whole. */
function axisTop(tallest: number): number {
  const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(tallest / 2)));
  return Math.max(2, Math.ceil(tallest / step) * step);
}
