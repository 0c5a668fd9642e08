'use client';

import type { ReactNode } from 'react';
import type { DialogProps } from './dialog';
import { FormDialog } from './form-dialog';
import type { FormValues } from './form-values';

export interface ConfirmDialogProps extends DialogProps {
  confirmLabel: ReactNode;
  danger?: boolean;
  /** The dialog closes when this resolves, and shows what it throws. */
  onConfirm(values: FormValues): unknown;
}

export function ConfirmDialog({
  confirmLabel,
  danger = true,
  onConfirm,
  ...dialog
}: ConfirmDialogProps): ReactNode {
  async function confirm(values: FormValues) {
    await onConfirm(values);
    dialog.onClose();
  }
  return <FormDialog {...dialog} danger={danger} submitLabel={confirmLabel} onSubmit={confirm} />;
}
