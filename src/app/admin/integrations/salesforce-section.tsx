import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { ConnectionsView } from '@/journeys/get-started/integrations/manage';
import { api } from '@/ui/api/client';
import type { FormValues } from '@/ui/form-values';
import { ConnectionSection } from './connection-section';
import { MappingHeading, SecretField, SettingField, TimeoutField } from './setting-fields';

const FIELDS = [
  'personRecordType',
  'externalIdField',
  'statusField',
  'portalUserField',
  'whmcsClientField',
  'genderField',
] as const;
const VALUES = ['maleValue', 'femaleValue', 'otherValue', 'caseOrigin'] as const;

function save(values: FormValues) {
  return api.admin.integrations.saveSalesforce.mutate({
    ...Object.fromEntries([...FIELDS, ...VALUES].map((name) => [name, values.text(name)])),
    url: values.text('url'),
    clientId: values.text('clientId'),
    clientSecret: values.optional('clientSecret'),
    timeoutSeconds: Number(values.text('timeoutSeconds')),
  });
}

export interface SalesforceSectionProps {
  saved: ConnectionsView['salesforce'];
  defaults: ConnectionsView['salesforceDefaults'];
}

export function SalesforceSection({ saved, defaults }: SalesforceSectionProps): ReactNode {
  const t = useTranslations('integrations.salesforce');
  const mapping = saved ?? defaults;
  return (
    <ConnectionSection kind="salesforce" savedUrl={saved?.url} onSave={save}>
      <SettingField
        name="url"
        label={t('url')}
        defaultValue={saved?.url}
        placeholder="https://example.my.salesforce.com"
        inputMode="url"
        required
        autoFocus
      />
      <TimeoutField seconds={saved?.timeoutSeconds} />
      <SettingField name="clientId" label={t('clientId')} defaultValue={saved?.clientId} required />
      <SecretField name="clientSecret" label={t('clientSecret')} stored={saved !== null} />
      <MappingHeading description={t('mapping')} />
      {FIELDS.map((name) => (
        <SettingField
          key={name}
          name={name}
          label={t(name)}
          hint={(name === 'personRecordType' || name === 'externalIdField') && t(`${name}Hint`)}
          defaultValue={mapping[name]}
        />
      ))}
      {VALUES.map((name) => (
        <SettingField key={name} name={name} label={t(name)} defaultValue={mapping[name]} required />
      ))}
    </ConnectionSection>
  );
}
