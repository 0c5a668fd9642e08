'use client';

import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { TenantDetails } from '@/journeys/operator/tenant-list';
import { api } from '@/ui/api/client';
import { fieldFailure } from '@/ui/api/failure';
import { trpc } from '@/ui/api/trpc';
import { ConfirmButton } from '@/ui/confirm-button';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import type { IconName } from '@/ui/icon';
import { Item, ItemList } from '@/ui/item-list';
import { useSensitive } from '@/ui/reauthentication';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';
import { useToast } from '@/ui/toast';
import { useChange } from './use-change';

export function LifeSection({ tenant }: { tenant: TenantDetails }): ReactNode {
  const t = useTranslations('operator.life');
  const { slug, name, suspended, isDefault } = tenant;
  const change = useChange(slug);

  const step = (
    icon: IconName,
    action: 'makeDefault' | 'unsetDefault' | 'suspend' | 'resume',
    changes: Parameters<typeof change>[0],
  ) => (
    <Item
      icon={icon}
      title={t(`${action}.hint`)}
      actions={
        <ConfirmButton
          danger={action === 'suspend'}
          title={t(`${action}.question`, { name })}
          description={t(`${action}.hint`)}
          onConfirm={() => change(changes, t(`${action}.done`))}
        >
          {t(`${action}.action`)}
        </ConfirmButton>
      }
    />
  );
  return (
    <Section title={t('title')}>
      <ItemList>
        {step('home', isDefault ? 'unsetDefault' : 'makeDefault', { isDefault: !isDefault })}
        {step('lock', suspended ? 'resume' : 'suspend', { suspended: !suspended })}
        <Item icon="trash" title={t('delete.hint')} actions={<DeleteButton tenant={tenant} />} />
      </ItemList>
    </Section>
  );
}

function DeleteButton({ tenant: { slug, name } }: { tenant: TenantDetails }): ReactNode {
  const t = useTranslations('operator.life.delete');
  const [router, sensitive, toast, utils] = [useRouter(), useSensitive(), useToast(), trpc.useUtils()];

  async function remove(values: FormValues) {
    if (values.text('slug').trim().toLowerCase() !== slug) throw fieldFailure('slug', t('mismatch'));
    await sensitive(() => api.operator.tenants.delete.mutate({ slug }));
    // This page's own queries would now fail, so nothing is read again until it is next shown.
    await utils.invalidate(undefined, { refetchType: 'none' });
    toast.success(t('done'));
    router.replace('/operator/tenants');
  }

  return (
    <FormButton
      danger
      variant="danger"
      label={t('action')}
      title={t('question', { name })}
      description={t('hint')}
      onSubmit={remove}
    >
      <TextField
        name="slug"
        label={t('confirm', { slug })}
        autoComplete="off"
        autoCapitalize="none"
        required
      />
    </FormButton>
  );
}
