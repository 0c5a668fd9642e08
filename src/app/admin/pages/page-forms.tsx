'use client';

import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { ASKINGS, STANDARD_FIELDS } from '@/features/tenants/sign-up-form';
import { api, type Inputs } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import type { FormValues } from '@/ui/form-values';
import { Loaded } from '@/ui/loaded';
import { Select } from '@/ui/select';
import { Switch } from '@/ui/switch';
import { TextField } from '@/ui/text-field';
import { Textarea } from '@/ui/textarea';
import { VERBATIM } from '@/ui/verbatim';
import { asOptions } from '../options';
import { SettingsSection } from '../settings-section';
import { TermsAcceptances } from '../terms-acceptances';
import { OwnFieldsEditor, readOwnFields } from './own-fields-editor';

const READERS = {
  links: (values) => ({
    termsUrl: values.text('termsUrl'),
    termsVersion: values.text('termsVersion'),
    privacyUrl: values.text('privacyUrl'),
  }),
  fields: (values) => ({
    signUpFields: Object.fromEntries(
      STANDARD_FIELDS.map((field) => [field, values.text(`signUpFields.${field}`)]),
    ),
    ownFields: readOwnFields(values),
  }),
  domains: (values) => ({
    signUpDomains: values
      .text('signUpDomains')
      .split(/[\s,;、]+/)
      .filter(Boolean),
  }),
  features: (values) => ({
    showsEligibility: values.checked('showsEligibility'),
    showsKyc: values.checked('showsKyc'),
  }),
} satisfies Record<string, (values: FormValues) => Inputs['admin']['pages']['update']>;

export function PageForms(): ReactNode {
  const t = useTranslations('pages');
  const router = useRouter();
  // Fields take their values once, so they must not start from an earlier visit's.
  const query = trpc.admin.pages.get.useQuery(undefined, { gcTime: 0, refetchOnWindowFocus: false });
  const section = (name: keyof typeof READERS) => ({
    title: t(`${name}.title`),
    description: t(`${name}.description`),
    // The console's own navigation and footer follow these settings.
    save: (values: FormValues) =>
      api.admin.pages.update.mutate(READERS[name](values)).then(() => router.refresh()),
  });
  return (
    <Loaded query={query} rows={6}>
      {(settings) => (
        <div className="grid max-w-4xl grid-cols-1 gap-6">
          <SettingsSection {...section('links')}>
            {(['termsUrl', 'privacyUrl'] as const).map((name) => (
              <TextField
                key={name}
                name={name}
                label={t(`links.${name}`)}
                defaultValue={settings[name] ?? ''}
                inputMode="url"
                {...VERBATIM}
              />
            ))}
            <TextField
              name="termsVersion"
              label={t('links.termsVersion')}
              hint={t('links.termsVersionHint')}
              defaultValue={settings.termsVersion ?? ''}
              maxLength={40}
              {...VERBATIM}
            />
          </SettingsSection>
          <SettingsSection {...section('fields')}>
            <div className="grid grid-cols-1 gap-5 sm:grid-cols-2">
              {STANDARD_FIELDS.map((field) => (
                <Select
                  key={field}
                  name={`signUpFields.${field}`}
                  label={t(`fields.${field}`)}
                  options={asOptions(ASKINGS, (asking) => t(`askings.${asking}`))}
                  defaultValue={settings.signUpFields[field]}
                />
              ))}
            </div>
            <OwnFieldsEditor saved={settings.ownFields} />
          </SettingsSection>
          <SettingsSection {...section('domains')}>
            <Textarea
              name="signUpDomains"
              label={t('domains.label')}
              hint={t('domains.hint')}
              defaultValue={settings.signUpDomains.join('\n')}
              rows={3}
              {...VERBATIM}
            />
          </SettingsSection>
          <SettingsSection {...section('features')}>
            {(['showsEligibility', 'showsKyc'] as const).map((name) => (
              <Switch
                key={name}
                name={name}
                label={t(`features.${name}`)}
                hint={t(`features.${name}Hint`)}
                defaultChecked={settings[name]}
              />
            ))}
          </SettingsSection>
          <TermsAcceptances />
        </div>
      )}
    </Loaded>
  );
}
