'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import { ShownOnce } from '@/ui/shown-once';

export function RotateSecret({ endpointId }: { endpointId: string }): ReactNode {
  const t = useTranslations('developers.webhooks');
  const utils = trpc.useUtils();
  const [open, setOpen] = useState(false);
  const [secret, setSecret] = useState<string>();

  async function rotate(values: FormValues) {
    const overlapHours = Number(values.text('overlapHours'));
    const { data } = await api.admin.webhooks.rotateSecret.mutate({ endpointId, overlapHours });
    setOpen(false);
    setSecret(data.secret);
    await utils.admin.webhooks.list.invalidate();
  }

  return (
    <>
      <Button variant="secondary" size="sm" onClick={() => setOpen(true)}>
        {t('rotate')}
      </Button>
      <FormDialog
        open={open}
        title={t('rotate')}
        submitLabel={t('rotate')}
        onSubmit={rotate}
        onClose={() => setOpen(false)}
      >
        <RadioGroup
          name="overlapHours"
          label={t('oldSecret')}
          defaultValue="24"
          options={[
            { value: '24', label: t('keepOld'), hint: t('keepOldHint') },
            { value: '0', label: t('dropOld'), hint: t('dropOldHint') },
          ]}
        />
      </FormDialog>
      {secret && (
        <ShownOnce
          title={t('secret')}
          description={t('secretHint')}
          secret={secret}
          onClose={() => setSecret(undefined)}
        />
      )}
    </>
  );
}
