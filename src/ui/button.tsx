'use client';

import { type ComponentProps, type ReactNode, use } from 'react';
import { type ButtonLook, buttonClasses } from './button-style';
import { cx } from './cx';
import { FormContext } from './form-context';
import { Icon } from './icon';
import { Spinner } from './spinner';
import { useHydrated } from './use-hydrated';

export interface ButtonProps extends ComponentProps<'button'>, ButtonLook {
  /** A submit button inside a `Form` follows the form unless this is set. */
  pending?: boolean;
}

export function Button(props: ButtonProps): ReactNode {
  const { variant, size, icon, fullWidth, className, pending, disabled, onClick, children, ...rest } = props;
  const form = use(FormContext);
  const hydrated = useHydrated();
  const busy = pending ?? (rest.type === 'submit' && form.pending);
  return (
    <button
      type="button"
      {...rest}
      // Until scripts run a press would be lost, or would send the form past its handler.
      disabled={disabled || !hydrated}
      // Not `disabled`, which would drop the keyboard's focus.
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      className={cx(buttonClasses({ variant, size, fullWidth, className }), disabled && 'opacity-55')}
    >
      <span className={cx('inline-flex items-center gap-2', busy && 'opacity-0')}>
        {icon && <Icon name={icon} />}
        {children}
      </span>
      {busy && <Spinner className="absolute size-4" />}
    </button>
  );
}
