'use client';

import type { ReactNode } from 'react';
import { cx } from './cx';
import { type FieldProps, useField } from './field';

export interface RadioGroupProps<Value extends string> extends FieldProps {
  name: string;
  options: readonly { value: Value; label: ReactNode; hint?: ReactNode; disabled?: boolean }[];
  defaultValue?: Value;
  value?: Value;
  onChange?(value: Value): void;
}

export function RadioGroup<Value extends string>(props: RadioGroupProps<Value>): ReactNode {
  const { label, name, options, defaultValue, value, onChange, hideLabel, className } = props;
  const [control, notes] = useField(props);
  return (
    <fieldset aria-describedby={control['aria-describedby']} className={cx('min-w-0', className)}>
      <legend className={hideLabel ? 'sr-only' : 'mb-1.5 font-medium'}>{label}</legend>
      <div className="grid gap-2">
        {options.map((option) => (
          <label
            key={option.value}
            className="flex cursor-pointer gap-3 rounded-lg border border-line-strong p-3 has-checked:border-link has-disabled:opacity-55 has-checked:ring-1 has-checked:ring-link"
          >
            <input
              type="radio"
              name={name}
              value={option.value}
              disabled={option.disabled}
              {...(value === undefined
                ? { defaultChecked: option.value === defaultValue }
                : { checked: option.value === value })}
              onChange={() => onChange?.(option.value)}
              className="mt-0.5 size-4 shrink-0 accent-brand"
            />
            <span className="min-w-0">
              <span className="block font-medium">{option.label}</span>
              {option.hint && <span className="mt-0.5 block text-[0.8125rem] text-muted">{option.hint}</span>}
            </span>
          </label>
        ))}
      </div>
      {notes}
    </fieldset>
  );
}
