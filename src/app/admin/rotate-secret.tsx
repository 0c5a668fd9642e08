'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import { ShownOnce } from '@/ui/shown-once';

export interface RotateSecretProps {
  /** Of the dialog that shows the new secret. */
  title: string;
  description: string;
  keepOldHint: string;
  /** Returns the new secret. */
  onRotate(overlapHours: number): Promise<string>;
}

/** For a webhook's secret and an app's. It reads the `developers` messages. */
export function RotateSecret({ title, description, keepOldHint, onRotate }: RotateSecretProps): ReactNode {
  const t = useTranslations('developers.webhooks');
  const [secret, setSecret] = useState<string>();

  async function rotate(values: FormValues) {
    setSecret(await onRotate(Number(values.text('overlapHours'))));
  }

  return (
    <>
      <FormButton label={t('rotate')} onSubmit={rotate}>
        <RadioGroup
          name="overlapHours"
          label={t('oldSecret')}
          defaultValue="24"
          options={[
            { value: '24', label: t('keepOld'), hint: keepOldHint },
            { value: '0', label: t('dropOld'), hint: t('dropOldHint') },
          ]}
        />
      </FormButton>
      {secret && (
        <ShownOnce
          title={title}
          description={description}
          secret={secret}
          onClose={() => setSecret(undefined)}
        />
      )}
    </>
  );
}
