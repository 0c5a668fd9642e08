'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Button } from './button';
import { Copyable } from './copyable';
import { Dialog, type DialogProps } from './dialog';

/** A dialog with a secret that the server will not tell again. */
export function ShownOnce({ secret, ...dialog }: DialogProps & { secret: string }): ReactNode {
  const t = useTranslations('common');
  return (
    <Dialog {...dialog}>
      <Copyable value={secret} />
      <Button className="justify-self-end" onClick={dialog.onClose}>
        {t('done')}
      </Button>
    </Dialog>
  );
}
