'use client';

import type { ComponentProps, ReactNode } from 'react';
import { Field, type FieldProps, splitFieldProps } from './field';
import { Icon } from './icon';

export interface SelectProps extends FieldProps, Omit<ComponentProps<'select'>, 'children'> {
  options: readonly { value: string; label: string }[];
}

export function Select({ options, ...props }: SelectProps): ReactNode {
  const [field, select] = splitFieldProps(props);
  return (
    <Field {...field}>
      {(control) => (
        <div className="relative">
          <select {...select} {...control} className="control appearance-none pr-9">
            {options.map(({ value, label }) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </select>
          <Icon name="chevronDown" className="pointer-events-none absolute top-3 right-3 size-4 text-muted" />
        </div>
      )}
    </Field>
  );
}
