'use client';

import type { ComponentProps, ReactNode } from 'react';
import { Field, type FieldProps, splitFieldProps } from './field';

export function TextField(props: FieldProps & ComponentProps<'input'>): ReactNode {
  const [field, input] = splitFieldProps(props);
  return <Field {...field}>{(control) => <input {...input} {...control} className="control" />}</Field>;
}
