'use client';

import { type ReactNode, use, useId } from 'react';
import { cx } from './cx';
import { FormContext } from './form-context';

export interface FieldProps {
  label: ReactNode;
  name?: string;
  hint?: ReactNode;
  /** Inside a `Form`, the error for `name` is found without this. */
  error?: string;
  /** Shown across from the label, such as a "Forgot password?" link. */
  aside?: ReactNode;
  hideLabel?: boolean;
  className?: string;
}

export interface ControlProps {
  id: string;
  name: string | undefined;
  'aria-invalid': true | undefined;
  'aria-describedby': string | undefined;
}

/** The attributes that tie a control to its hint and error, and those two, rendered. */
export function useField({ name, hint, error }: Omit<FieldProps, 'label'>): [ControlProps, ReactNode] {
  const id = useId();
  const { fieldErrors } = use(FormContext);
  const problem = error ?? (name && fieldErrors[name]);
  const describedBy = cx(problem && `${id}-error`, Boolean(hint) && `${id}-hint`) || undefined;
  const notes = (
    <>
      {problem && (
        <p id={`${id}-error`} role="alert" className="mt-1.5 text-[0.8125rem] text-danger">
          {problem}
        </p>
      )}
      {hint && (
        <p id={`${id}-hint`} className="mt-1.5 text-[0.8125rem] text-muted">
          {hint}
        </p>
      )}
    </>
  );
  return [{ id, name, 'aria-invalid': problem ? true : undefined, 'aria-describedby': describedBy }, notes];
}

export function Field(props: FieldProps & { children(control: ControlProps): ReactNode }): ReactNode {
  const { label, aside, hideLabel, className, children } = props;
  const [control, notes] = useField(props);
  return (
    <div className={cx('relative min-w-0', className)}>
      <label htmlFor={control.id} className={hideLabel ? 'sr-only' : 'mb-1.5 block w-fit font-medium'}>
        {label}
      </label>
      {children(control)}
      {notes}
      {/* Last in the markup, so that Tab goes from one control straight to the next. */}
      {aside && <div className="absolute top-0 right-0 text-[0.8125rem] leading-5">{aside}</div>}
    </div>
  );
}

/** Separates what `Field` takes from what its control takes. */
export function splitFieldProps<Props extends FieldProps>(
  props: Props,
): [FieldProps, Omit<Props, keyof FieldProps>] {
  const { label, name, hint, error, aside, hideLabel, className, ...rest } = props;
  return [{ label, name, hint, error, aside, hideLabel, className }, rest];
}
