'use client';

import type { ComponentProps, ReactNode } from 'react';
import { cx } from './cx';
import { type FieldProps, splitFieldProps, useField } from './field';

export function Checkbox(props: FieldProps & Omit<ComponentProps<'input'>, 'type'>): ReactNode {
  const [field, input] = splitFieldProps(props);
  const [control, notes] = useField(field);
  return (
    <div className={cx('flex gap-2.5', field.className)}>
      <input {...input} {...control} type="checkbox" className="mt-0.5 size-4 shrink-0 accent-brand" />
      <div className="min-w-0 [&>p]:mt-0.5">
        <label htmlFor={control.id} className={cx(field.hideLabel && 'sr-only')}>
          {field.label}
        </label>
        {notes}
      </div>
    </div>
  );
}
