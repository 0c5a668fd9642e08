'use client';

import { useLocale } from 'next-intl';
import type { ReactNode } from 'react';
import { useHydrated } from './use-hydrated';

export interface DateTimeProps {
  value: Date | string | number;
  format?: 'dateTime' | 'date' | 'relative';
}

const UNITS = [
  ['year', 365 * 86_400],
  ['month', 30 * 86_400],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;

/** In the reader's time zone. The server knows neither that nor the browser's wording, so it writes UTC. */
export function DateTime({ value, format = 'dateTime' }: DateTimeProps): ReactNode {
  const locale = useLocale();
  const hydrated = useHydrated();
  const date = new Date(value);
  const iso = date.toISOString();
  if (!hydrated) {
    return (
      <time dateTime={iso}>
        {format === 'dateTime' ? `${iso.slice(0, 16).replace('T', ' ')} UTC` : iso.slice(0, 10)}
      </time>
    );
  }
  const timeStyle = format === 'date' ? undefined : 'short';
  return (
    <time dateTime={iso} title={date.toLocaleString(locale, { dateStyle: 'full', timeStyle: 'long' })}>
      {format === 'relative'
        ? fromNow(date, locale)
        : date.toLocaleString(locale, { dateStyle: 'medium', timeStyle })}
    </time>
  );
}

function fromNow(date: Date, locale: string): string {
  const seconds = (date.getTime() - Date.now()) / 1000;
  const words = new Intl.RelativeTimeFormat(locale, { numeric: 'auto' });
  const unit = UNITS.find(([, length]) => Math.abs(seconds) >= length);
  return unit ? words.format(Math.round(seconds / unit[1]), unit[0]) : words.format(0, 'second');
}
