'use client';

import { useTranslations } from 'next-intl';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { Field, type FieldProps, splitFieldProps } from './field';
import { Icon } from './icon';

export interface PasswordFieldProps extends FieldProps, Omit<ComponentProps<'input'>, 'type'> {
  autoComplete: 'current-password' | 'new-password' | 'off';
}

export function PasswordField(props: PasswordFieldProps): ReactNode {
  const t = useTranslations('common');
  const [revealed, setRevealed] = useState(false);
  const [field, input] = splitFieldProps(props);
  return (
    <Field {...field}>
      {(control) => (
        <div className="relative">
          <input
            {...input}
            {...control}
            type={revealed ? 'text' : 'password'}
            autoCapitalize="none"
            autoCorrect="off"
            spellCheck={false}
            className="control pr-11 [&::-ms-reveal]:hidden"
          />
          <button
            type="button"
            aria-controls={control.id}
            onClick={() => setRevealed(!revealed)}
            className="absolute top-1 right-1 grid size-8 place-items-center rounded-md text-muted hover:text-ink"
          >
            <Icon name={revealed ? 'eyeOff' : 'eye'} />
            <span className="sr-only">{t(revealed ? 'hidePassword' : 'showPassword')}</span>
          </button>
        </div>
      )}
    </Field>
  );
}
