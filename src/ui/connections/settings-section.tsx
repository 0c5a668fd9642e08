'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { ConnectionSummary } from '@/journeys/sso/summary';
import type { ConnectionKind } from '@/platform/db/models';
import { Alert } from '../alert';
import { Button } from '../button';
import { DateTime } from '../date-time';
import { DescriptionList } from '../description-list';
import { Form } from '../form';
import type { FormValues } from '../form-values';
import { Section } from '../section';
import { Switch } from '../switch';
import { TextField } from '../text-field';
import { Textarea } from '../textarea';
import { VERBATIM } from '../verbatim';
import { type Changes, type Kept, useSave } from './keeping';

/** How each is read. A blank `text` or `secret` stays as it is, and a blank `optional` is taken away. */
const FIELDS = {
  name: 'text',
  issuer: 'text',
  clientId: 'text',
  clientSecret: 'secret',
  scopes: 'list',
  groupsClaim: 'optional',
  metadataUrl: 'text',
  metadataXml: 'file',
  subjectAttribute: 'optional',
  emailAttribute: 'optional',
  groupsAttribute: 'optional',
  allowProviderInitiated: 'switch',
  hostedDomains: 'list',
  tenantIds: 'list',
  teamId: 'text',
  keyId: 'text',
  privateKey: 'secret',
} as const;
type FieldName = keyof typeof FIELDS;

const CLIENT: FieldName[] = ['clientId', 'clientSecret'];
const FIELDS_OF: Record<ConnectionKind, FieldName[]> = {
  oidc: ['issuer', ...CLIENT, 'scopes', 'groupsClaim'],
  saml: [
    'metadataUrl',
    'metadataXml',
    'subjectAttribute',
    'emailAttribute',
    'groupsAttribute',
    'allowProviderInitiated',
  ],
  google: [...CLIENT, 'hostedDomains'],
  microsoft: [...CLIENT, 'tenantIds'],
  apple: ['clientId', 'teamId', 'keyId', 'privateKey'],
  github: CLIENT,
  line: CLIENT,
};

/** Windows tools save XML as UTF-16. */
async function textOf(file: File): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 255: 'utf-16le', 254: 'utf-16be' }[bytes[0] ?? 0];
  return new TextDecoder(encoding).decode(bytes);
}

function read(values: FormValues, name: FieldName): unknown {
  const file = values.data.get(name);
  switch (FIELDS[name]) {
    case 'file':
      return file instanceof File && file.size > 0 ? textOf(file) : undefined;
    case 'switch':
      return values.checked(name);
    case 'list':
      return values
        .text(name)
        .split(/[\s,;]+/)
        .filter(Boolean);
    case 'optional':
      return values.optional(name) ?? null;
    default:
      return values.optional(name);
  }
}

export function SettingsSection(kept: Kept): ReactNode {
  const t = useTranslations('connections.settings');
  const save = useSave(kept);
  const { connection } = kept;
  const names: FieldName[] = ['name', ...FIELDS_OF[connection.kind]];

  async function submit(values: FormValues) {
    const changes: Record<string, unknown> = {};
    for (const name of names) changes[name] = await read(values, name);
    // A chosen file takes the place of the address that the form still shows.
    if (changes.metadataXml) changes.metadataUrl = undefined;
    await save(changes as Changes, t('saved'));
  }

  return (
    <Section title={t('title')}>
      {/* Drawn anew from what was stored, which also empties the secret and the file. */}
      <Form key={JSON.stringify(connection)} onSubmit={submit}>
        {connection.enabled && ['oidc', 'saml', 'apple'].includes(connection.kind) && (
          <Alert tone="warning">{t('voids')}</Alert>
        )}
        {names.map((name) => (
          <SettingField key={name} name={name} connection={connection} />
        ))}
        {connection.providerEntityId && (
          <DescriptionList
            items={[
              {
                term: t('provider'),
                value: <span className="wrap-anywhere">{connection.providerEntityId}</span>,
              },
              {
                term: t('certificates'),
                value: connection.certificates.map(({ fingerprint, subject, expiresAt }) => (
                  <p key={fingerprint} title={fingerprint} className="wrap-anywhere">
                    {subject} · {t('expires')} <DateTime value={expiresAt} format="date" />
                  </p>
                )),
              },
            ]}
          />
        )}
        <Button type="submit" variant="secondary" className="w-fit">
          {t('save')}
        </Button>
      </Form>
    </Section>
  );
}

function SettingField({ name, connection }: { name: FieldName; connection: ConnectionSummary }): ReactNode {
  const t = useTranslations('connections');
  const common = { name, label: t(`fields.${name}`), hint: t(`hints.${name}`) };
  const plain = { ...common, ...VERBATIM };
  const placeholder = connection.hasSecret ? t('settings.secretKept') : undefined;
  switch (name) {
    case 'metadataXml':
      return <TextField {...common} type="file" accept=".xml,text/xml,application/xml" />;
    case 'allowProviderInitiated':
      return <Switch {...common} defaultChecked={connection[name]} />;
    case 'privateKey':
      return <Textarea {...plain} rows={4} placeholder={placeholder} />;
    case 'clientSecret':
      return <TextField {...plain} type="password" autoComplete="new-password" placeholder={placeholder} />;
    default:
      return <TextField {...plain} defaultValue={[connection[name]].flat().join(' ')} />;
  }
}
