'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { isLocale } from '@/messages/locales';
import type { Tenant } from '@/platform/db/models';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { EmailField } from '@/ui/email-field';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { useSensitive } from '@/ui/reauthentication';
import { Select } from '@/ui/select';
import { TextField } from '@/ui/text-field';
import { asOptions, LANGUAGE_OPTIONS } from '../options';

export function InviteButton(tenant: Pick<Tenant, 'roles' | 'defaultRole' | 'defaultLocale'>): ReactNode {
  const t = useTranslations('admin.people');
  const changed = useChanged();
  const sensitive = useSensitive();

  async function invite(values: FormValues) {
    const locale = values.text('locale');
    const { email } = await sensitive(() =>
      api.admin.people.invite.mutate({
        email: values.text('email'),
        name: values.optional('name'),
        role: values.text('role'),
        // With no language of their own, a person's pages follow their browser.
        locale: isLocale(locale) && locale !== tenant.defaultLocale ? locale : undefined,
      }),
    );
    await changed(t('invite.sent', { email: email ?? '' }));
  }

  return (
    <FormButton
      variant="primary"
      size="md"
      icon="plus"
      label={t('invite.action')}
      title={t('invite.title')}
      description={t('invite.description')}
      submitLabel={t('invite.send')}
      onSubmit={invite}
    >
      <EmailField label={t('email')} autoComplete="off" />
      <TextField name="name" label={t('invite.name')} autoComplete="off" />
      <div className="grid grid-cols-2 gap-4">
        <Select
          name="role"
          label={t('role')}
          options={asOptions(tenant.roles)}
          defaultValue={tenant.defaultRole}
        />
        <Select
          name="locale"
          label={t('language')}
          options={LANGUAGE_OPTIONS}
          defaultValue={tenant.defaultLocale}
        />
      </div>
    </FormButton>
  );
}
