'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { z } from 'zod';
import type { newApiKeyInput } from '@/features/api-keys/api-keys';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import { useSensitive } from '@/ui/reauthentication';
import { Select } from '@/ui/select';
import { ShownOnce } from '@/ui/shown-once';
import { TextField } from '@/ui/text-field';

const LIFETIMES = [7, 30, 90, 365];

export interface CreateKeyProps {
  /** By default the key is for the caller's own tenant. */
  mint?(key: z.input<typeof newApiKeyInput>): Promise<{ data: { key: string } }>;
  /** What each access allows, if that is not what a tenant's key can do. */
  hints?: Record<'read' | 'write', string>;
}

export function CreateKey({
  mint = (key) => api.admin.apiKeys.create.mutate(key),
  hints,
}: CreateKeyProps): ReactNode {
  const t = useTranslations('developers.keys');
  const sensitive = useSensitive();
  const utils = trpc.useUtils();
  const [key, setKey] = useState<string>();

  async function create(values: FormValues) {
    const created = await sensitive(() =>
      mint({
        name: values.text('name'),
        access: values.text('access') === 'write' ? 'write' : 'read',
        expiresInDays: Number(values.text('expiresInDays')) || undefined,
      }),
    );
    setKey(created.key);
    void utils.admin.apiKeys.invalidate();
  }

  return (
    <>
      <FormButton
        variant="primary"
        size="md"
        icon="plus"
        label={t('create')}
        submitLabel={t('submit')}
        onSubmit={create}
      >
        <TextField
          name="name"
          label={t('name')}
          hint={t('nameHint')}
          maxLength={64}
          autoComplete="off"
          required
        />
        <RadioGroup
          name="access"
          label={t('access')}
          defaultValue="read"
          options={[
            { value: 'read', label: t('read'), hint: hints?.read ?? t('readHint') },
            { value: 'write', label: t('write'), hint: hints?.write ?? t('writeHint') },
          ]}
        />
        <Select
          name="expiresInDays"
          label={t('expires')}
          defaultValue="90"
          options={[
            ...LIFETIMES.map((days) => ({ value: String(days), label: t('inDays', { days }) })),
            { value: '', label: t('never') },
          ]}
        />
      </FormButton>
      {key && (
        <ShownOnce
          title={t('created')}
          description={t('createdHint')}
          secret={key}
          onClose={() => setKey(undefined)}
        />
      )}
    </>
  );
}
