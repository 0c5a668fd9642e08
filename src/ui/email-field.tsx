import type { ComponentProps, ReactNode } from 'react';
import type { FieldProps } from './field';
import { TextField } from './text-field';

/** Not `type="email"`, whose check would refuse full-width and international addresses that the server takes. */
export function EmailField(props: FieldProps & ComponentProps<'input'>): ReactNode {
  return (
    <TextField
      name="email"
      inputMode="email"
      autoComplete="email"
      autoCapitalize="none"
      autoCorrect="off"
      spellCheck={false}
      required
      {...props}
    />
  );
}
