'use client';

import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { Checkbox } from '@/ui/checkbox';
import { EmailField } from '@/ui/email-field';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { useSensitive } from '@/ui/reauthentication';
import { TextField } from '@/ui/text-field';
import { VERBATIM } from '@/ui/verbatim';

export function CreateTenant(): ReactNode {
  const t = useTranslations('operator.tenants');
  const [router, sensitive, changed] = [useRouter(), useSensitive(), useChanged()];
  const [open, setOpen] = useState(false);
  const [retired, setRetired] = useState(false);

  async function create(values: FormValues) {
    const { slug } = await sensitive(() =>
      api.operator.tenants.create.mutate({
        name: values.text('name'),
        slug: values.text('slug'),
        adminEmail: values.optional('adminEmail'),
        reuseSlug: values.checked('reuseSlug'),
      }),
    ).catch((error) => {
      if (error.data?.errorCategory === 'slug_retired') setRetired(true);
      throw error;
    });
    await changed(t('wasCreated'));
    router.push(`/operator/tenants/${slug}`);
  }

  function close() {
    setOpen(false);
    setRetired(false);
  }

  return (
    <>
      <Button icon="plus" onClick={() => setOpen(true)}>
        {t('create')}
      </Button>
      <FormDialog
        open={open}
        title={t('create')}
        submitLabel={t('submit')}
        fieldForCode={{ CONFLICT: 'slug' }}
        onSubmit={create}
        onClose={close}
      >
        <TextField name="name" label={t('name')} maxLength={100} autoComplete="off" required />
        <TextField
          name="slug"
          label={t('slug')}
          hint={t('slugHint')}
          {...VERBATIM}
          required
          onChange={() => setRetired(false)}
        />
        {retired && <Checkbox name="reuseSlug" label={t('reuseSlug')} />}
        <EmailField
          name="adminEmail"
          label={t('adminEmail')}
          hint={t('adminEmailHint')}
          autoComplete="off"
          required={false}
        />
      </FormDialog>
    </>
  );
}
