'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Button } from './button';
import { Dialog, type DialogProps } from './dialog';
import { Form, type FormProps } from './form';

export interface FormDialogProps extends DialogProps, Pick<FormProps, 'onSubmit' | 'fieldForCode'> {
  submitLabel: ReactNode;
  danger?: boolean;
}

/** Fields above Cancel and a submit button. Closing it after a success is up to `onSubmit`. */
export function FormDialog(props: FormDialogProps): ReactNode {
  const { onSubmit, fieldForCode, submitLabel, danger, children, ...dialog } = props;
  const t = useTranslations('common');
  return (
    <Dialog {...dialog}>
      <Form onSubmit={onSubmit} fieldForCode={fieldForCode}>
        {children}
        <div className="mt-1 flex flex-wrap justify-end gap-2">
          <Button variant="secondary" onClick={dialog.onClose}>
            {t('cancel')}
          </Button>
          <Button type="submit" variant={danger ? 'danger' : 'primary'}>
            {submitLabel}
          </Button>
        </div>
      </Form>
    </Dialog>
  );
}
