'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { ShownOnce } from '@/ui/shown-once';
import { EndpointDialog, type EndpointSettings } from './endpoint-dialog';

export function AddEndpoint(): ReactNode {
  const t = useTranslations('developers.webhooks');
  const utils = trpc.useUtils();
  const [open, setOpen] = useState(false);
  const [secret, setSecret] = useState<string>();

  async function add(settings: EndpointSettings) {
    const { data } = await api.admin.webhooks.create.mutate(settings);
    setOpen(false);
    setSecret(data.secret);
    await utils.admin.webhooks.invalidate();
  }

  return (
    <>
      <Button icon="plus" onClick={() => setOpen(true)}>
        {t('add')}
      </Button>
      {open && <EndpointDialog title={t('add')} onSave={add} onClose={() => setOpen(false)} />}
      {secret && (
        <ShownOnce
          title={t('secret')}
          description={t('secretHint')}
          secret={secret}
          onClose={() => setSecret(undefined)}
        />
      )}
    </>
  );
}
