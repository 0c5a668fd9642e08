'use client';

import type { ComponentProps, ReactNode } from 'react';
import { Field, type FieldProps, splitFieldProps } from './field';

export function Textarea(props: FieldProps & ComponentProps<'textarea'>): ReactNode {
  const [field, textarea] = splitFieldProps(props);
  return (
    <Field {...field}>
      {(control) => <textarea rows={4} {...textarea} {...control} className="control py-2" />}
    </Field>
  );
}
