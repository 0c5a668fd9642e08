'use client';

import type { ComponentProps, ReactNode } from 'react';
import { cx } from './cx';
import { type FieldProps, splitFieldProps, useField } from './field';

export function Switch(props: FieldProps & Omit<ComponentProps<'input'>, 'type'>): ReactNode {
  const [field, input] = splitFieldProps(props);
  const [control, notes] = useField(field);
  return (
    <div className={cx('flex items-start justify-between gap-4', field.className)}>
      <div className="min-w-0 [&>p]:mt-0.5">
        <label htmlFor={control.id} className={field.hideLabel ? 'sr-only' : 'font-medium'}>
          {field.label}
        </label>
        {notes}
      </div>
      <span className="relative flex shrink-0">
        <input
          {...input}
          {...control}
          type="checkbox"
          // biome-ignore lint/a11y/useAriaPropsForRole: a native checkbox reports its own state
          role="switch"
          className="peer h-6 w-10 cursor-pointer appearance-none rounded-full bg-muted/70 transition-colors checked:bg-brand disabled:opacity-55"
        />
        <span className="pointer-events-none absolute top-0.5 left-0.5 size-5 rounded-full bg-white shadow transition-transform peer-checked:translate-x-4" />
      </span>
    </div>
  );
}
