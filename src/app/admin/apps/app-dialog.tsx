'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { AppSummary } from '@/features/apps/apps';
import { APP_ICONS, type AppIcon } from '@/features/apps/icons';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { Dialog } from '@/ui/dialog';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import { Select } from '@/ui/select';
import { Switch } from '@/ui/switch';
import { TextField } from '@/ui/text-field';
import { VERBATIM } from '@/ui/verbatim';
import { AllowFields, readAllow } from './allow-fields';
import { ClientFields, readClient } from './client-fields';
import { ClientSetup } from './client-setup';

const KINDS = ['link', 'proxy', 'oidc'] as const;

interface AppButtonProps {
  /** Without one, the button adds an app. */
  app?: AppSummary;
  roles: string[];
}

export function AppButton({ app, roles }: AppButtonProps): ReactNode {
  const t = useTranslations();
  const [open, setOpen] = useState(false);
  const look = app ? ({ variant: 'secondary', size: 'sm' } as const) : ({ icon: 'plus' } as const);
  return (
    <>
      <Button {...look} onClick={() => setOpen(true)}>
        {t(app ? 'common.edit' : 'apps.add')}
      </Button>
      {open && <AppDialog app={app} roles={roles} onClose={() => setOpen(false)} />}
    </>
  );
}

function AppDialog({ app, roles, onClose }: AppButtonProps & { onClose(): void }): ReactNode {
  const t = useTranslations('apps');
  const common = useTranslations('common');
  const changed = useChanged();
  const [kind, setKind] = useState(app?.kind ?? 'link');
  const [registered, setRegistered] = useState<AppSummary>();

  async function save(values: FormValues) {
    const settings = {
      name: values.text('name'),
      url: values.text('url'),
      icon: values.text('icon') as AppIcon,
      allow: readAllow(values),
      admitAdmins: values.checked('admitAdmins'),
      home: values.checked('home'),
      contact: values.optional('contact') ?? null,
      ...(kind === 'oidc' && readClient(values, app)),
    };
    const { data } = await (app
      ? api.admin.apps.update.mutate({ appId: app.id, ...settings })
      : api.admin.apps.create.mutate({ kind, ...settings }));
    await changed(common('saved'));
    if (kind === 'oidc' && !app) setRegistered(data);
    else onClose();
  }

  if (registered) {
    return (
      <Dialog wide title={t('client.connect', { name: registered.name })} onClose={onClose}>
        <ClientSetup app={registered} />
        <Button className="justify-self-end" onClick={onClose}>
          {common('done')}
        </Button>
      </Dialog>
    );
  }

  return (
    <FormDialog
      wide
      title={t(app ? 'edit' : 'add')}
      submitLabel={common('save')}
      onSubmit={save}
      onClose={onClose}
    >
      <div className="grid grid-cols-1 gap-4 sm:grid-cols-[2fr_1fr]">
        <TextField name="name" label={t('name')} defaultValue={app?.name} autoComplete="off" required />
        <Select
          name="icon"
          label={t('icon')}
          defaultValue={app?.icon}
          options={APP_ICONS.map((value) => ({ value, label: t(`icons.${value}`) }))}
        />
      </div>
      {!app && (
        <RadioGroup<AppSummary['kind']>
          name="kind"
          label={t('kind')}
          value={kind}
          onChange={setKind}
          options={KINDS.map((value) => ({
            value,
            label: t(`kinds.${value}`),
            hint: t(`kindHints.${value}`),
          }))}
        />
      )}
      <TextField
        name="url"
        label={t('url')}
        defaultValue={app?.url}
        placeholder="https://portal.example.com/billing"
        inputMode="url"
        {...VERBATIM}
        hint={kind === 'oidc' ? t('client.urlHint') : undefined}
        required={kind !== 'oidc'}
      />
      {kind === 'oidc' && <ClientFields app={app} />}
      <AllowFields app={app} roles={roles} hint={t(`allowHints.${kind}`)} />
      <Switch
        name="admitAdmins"
        label={t('admitAdmins')}
        hint={t('admitAdminsHint')}
        defaultChecked={app?.admitAdmins || app?.allow?.roles?.includes('ADMIN')}
      />
      <Switch name="home" label={t('home')} hint={t('homeHint')} defaultChecked={app?.home} />
      {kind === 'proxy' && (
        <TextField
          name="contact"
          label={t('contact')}
          hint={t('contactHint')}
          defaultValue={app?.contact ?? ''}
        />
      )}
    </FormDialog>
  );
}
