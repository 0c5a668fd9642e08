'use client';

import { type ReactNode, useState } from 'react';
import { Button, type ButtonProps } from './button';
import { ConfirmDialog } from './confirm-dialog';
import type { FormValues } from './form-values';

export interface FormButtonProps extends Omit<ButtonProps, 'title' | 'onClick' | 'onSubmit'> {
  /** The button's text, and by default also the dialog's title and its submit button's text. */
  label: ReactNode;
  title?: ReactNode;
  description?: ReactNode;
  submitLabel?: ReactNode;
  danger?: boolean;
  /** The dialog closes when this resolves, and shows what it throws. */
  onSubmit(values: FormValues): unknown;
  /** The fields. */
  children: ReactNode;
}

/** A button that opens a form in a dialog. */
export function FormButton(props: FormButtonProps): ReactNode {
  const {
    label,
    title = label,
    description,
    submitLabel = label,
    danger = false,
    onSubmit,
    children,
    ...button
  } = props;
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant="secondary" size="sm" {...button} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <ConfirmDialog
        {...{ open, title, description, danger }}
        confirmLabel={submitLabel}
        onConfirm={onSubmit}
        onClose={() => setOpen(false)}
      >
        {children}
      </ConfirmDialog>
    </>
  );
}
