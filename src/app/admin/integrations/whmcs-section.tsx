import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { ConnectionsView } from '@/journeys/get-started/integrations/manage';
import { api } from '@/ui/api/client';
import type { FormValues } from '@/ui/form-values';
import { PasswordField } from '@/ui/password-field';
import { ConnectionSection } from './connection-section';
import { MappingHeading, SecretField, SettingField, TimeoutField } from './setting-fields';

const CUSTOM_FIELDS = ['dateOfBirthField', 'genderField', 'salesforceAccountField'] as const;

function save(values: FormValues) {
  return api.admin.integrations.saveWhmcs.mutate({
    ...Object.fromEntries(CUSTOM_FIELDS.map((name) => [name, Number(values.text(name)) || null])),
    url: values.text('url'),
    identifier: values.text('identifier'),
    secret: values.optional('secret'),
    accessKey: values.optional('accessKey'),
    timeoutSeconds: Number(values.text('timeoutSeconds')),
  });
}

export function WhmcsSection({ saved }: { saved: ConnectionsView['whmcs'] }): ReactNode {
  const t = useTranslations('integrations.whmcs');
  return (
    <ConnectionSection kind="whmcs" savedUrl={saved?.url} onSave={save}>
      <SettingField
        name="url"
        label={t('url')}
        defaultValue={saved?.url}
        placeholder="https://billing.example.com"
        inputMode="url"
        className="col-span-full"
        required
        autoFocus
      />
      <SettingField name="identifier" label={t('identifier')} defaultValue={saved?.identifier} required />
      <SecretField name="secret" label={t('secret')} stored={saved !== null} />
      <PasswordField
        name="accessKey"
        label={t('accessKey')}
        hint={t('accessKeyHint')}
        autoComplete="new-password"
      />
      <TimeoutField seconds={saved?.timeoutSeconds} />
      <MappingHeading description={t('mapping')} />
      {CUSTOM_FIELDS.map((name) => (
        <SettingField
          key={name}
          name={name}
          type="number"
          min={1}
          label={t(name)}
          defaultValue={saved?.[name] ?? ''}
        />
      ))}
    </ConnectionSection>
  );
}
