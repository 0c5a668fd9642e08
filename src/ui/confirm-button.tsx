'use client';

import { type ReactNode, useState } from 'react';
import { Button, type ButtonProps } from './button';
import { ConfirmDialog, type ConfirmDialogProps } from './confirm-dialog';

export interface ConfirmButtonProps
  extends Omit<ButtonProps, 'title' | 'onClick'>,
    Pick<ConfirmDialogProps, 'title' | 'description' | 'danger' | 'onConfirm'> {
  /** The button's own text by default. */
  confirmLabel?: ReactNode;
}

/** A button that asks before it acts. */
export function ConfirmButton(props: ConfirmButtonProps): ReactNode {
  const { title, description, danger, onConfirm, confirmLabel = props.children, ...button } = props;
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button variant="secondary" size="sm" {...button} onClick={() => setOpen(true)} />
      <ConfirmDialog
        {...{ open, title, description, danger, onConfirm, confirmLabel }}
        onClose={() => setOpen(false)}
      />
    </>
  );
}
