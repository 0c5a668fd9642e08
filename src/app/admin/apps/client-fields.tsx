'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { AppSummary } from '@/features/apps/apps';
import type { ClientChanges } from '@/features/apps/inputs';
import { Button } from '@/ui/button';
import { cx } from '@/ui/cx';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import { Switch } from '@/ui/switch';
import { TextField } from '@/ui/text-field';
import { Textarea } from '@/ui/textarea';
import { VERBATIM } from '@/ui/verbatim';

const PLACES = ['server', 'browser', 'native'] as const;

export function readClient(values: FormValues, app?: AppSummary): ClientChanges & { public?: boolean } {
  const lines = (name: string) => values.text(name).split(/\s+/).filter(Boolean);
  const place = values.text('place');
  const isPublic = app ? app.public : place !== 'server';
  return {
    ...(!app && { public: isPublic, native: place === 'native' }),
    redirectUris: lines('redirectUris'),
    postLogoutRedirectUris: lines('postLogoutRedirectUris'),
    backchannelLogoutUri: values.optional('backchannelLogoutUri') ?? null,
    apiUrl: values.optional('apiUrl') ?? null,
    thirdParty: values.checked('thirdParty'),
    deviceFlow: values.checked('deviceFlow'),
    jwtAccessTokens: values.checked('jwtAccessTokens'),
    clientCredentials: values.checked('clientCredentials'),
    requirePkce: isPublic || values.checked('requirePkce'),
  };
}

export function ClientFields({ app }: { app?: AppSummary }): ReactNode {
  const t = useTranslations('apps.client');
  const [place, setPlace] = useState('server');
  const hasSecret = app ? !app.public : place === 'server';
  const worded = (name: Exclude<keyof ClientChanges, 'native'>) => ({
    name,
    label: t(`fields.${name}`),
    hint: t(`hints.${name}`),
  });
  return (
    <>
      {!app && (
        <RadioGroup
          name="place"
          label={t('place')}
          value={place}
          onChange={setPlace}
          options={PLACES.map((value) => ({
            value,
            label: t(`places.${value}`),
            hint: t(`placeHints.${value}`),
          }))}
        />
      )}
      <Textarea
        {...worded('redirectUris')}
        {...VERBATIM}
        rows={2}
        defaultValue={app?.redirectUris?.join('\n')}
      />
      <TextField
        {...worded('backchannelLogoutUri')}
        {...VERBATIM}
        inputMode="url"
        defaultValue={app?.backchannelLogoutUri ?? ''}
      />
      <Switch {...worded('thirdParty')} defaultChecked={app?.thirdParty} />
      <MoreSettings label={t('more')}>
        <Textarea
          {...worded('postLogoutRedirectUris')}
          {...VERBATIM}
          rows={2}
          defaultValue={app?.postLogoutRedirectUris?.join('\n')}
        />
        <TextField {...worded('apiUrl')} {...VERBATIM} inputMode="url" defaultValue={app?.apiUrl ?? ''} />
        <Switch {...worded('jwtAccessTokens')} defaultChecked={app?.jwtAccessTokens} />
        <Switch {...worded('deviceFlow')} defaultChecked={app?.deviceFlow} />
        {hasSecret && <Switch {...worded('clientCredentials')} defaultChecked={app?.clientCredentials} />}
        {hasSecret && <Switch {...worded('requirePkce')} defaultChecked={app?.requirePkce ?? true} />}
      </MoreSettings>
    </>
  );
}

/** Hidden by style, so that its fields are always sent, and one that is refused shows them all. */
function MoreSettings({ label, children }: { label: string; children: ReactNode }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button
        variant="link"
        className="justify-self-start"
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {label}
      </Button>
      <div className={cx('grid-cols-1 gap-4', open ? 'grid' : 'hidden has-[[aria-invalid=true]]:grid')}>
        {children}
      </div>
    </>
  );
}
