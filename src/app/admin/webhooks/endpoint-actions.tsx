'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { EndpointSummary } from '@/features/webhooks/endpoints';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { useAction } from '@/ui/use-action';
import { EndpointDialog, type EndpointSettings } from './endpoint-dialog';
import { RotateSecret } from './rotate-secret';

export function EndpointActions({ endpoint }: { endpoint: EndpointSummary }): ReactNode {
  const t = useTranslations('developers.webhooks');
  const common = useTranslations('common');
  const changed = useChanged();
  const [testing, switching] = [useAction(), useAction()];
  const [editing, setEditing] = useState(false);
  const { webhooks } = api.admin;
  const endpointId = endpoint.id;
  const active = endpoint.status === 'active';

  async function sendTest() {
    await webhooks.sendTest.mutate({ endpointId });
    await changed(t('testQueued'));
  }

  async function update(changes: EndpointSettings | { enabled: boolean }) {
    await webhooks.update.mutate({ endpointId, ...changes });
    await changed(common('saved'));
    setEditing(false);
  }

  async function remove() {
    await webhooks.delete.mutate({ endpointId });
    await changed(t('deleted'));
  }

  const small = { variant: 'secondary', size: 'sm' } as const;
  return (
    <div className="flex flex-wrap gap-2">
      <Button {...small} disabled={!active} pending={testing.pending} onClick={() => testing.run(sendTest)}>
        {t('sendTest')}
      </Button>
      <Button {...small} onClick={() => setEditing(true)}>
        {common('edit')}
      </Button>
      <RotateSecret endpointId={endpointId} />
      <Button
        {...small}
        pending={switching.pending}
        onClick={() => switching.run(() => update({ enabled: !active }))}
      >
        {t(active ? 'turnOff' : 'turnOn')}
      </Button>
      <ConfirmButton title={t('deleteQuestion')} description={t('deleteWarning')} onConfirm={remove}>
        {common('delete')}
      </ConfirmButton>
      {editing && (
        <EndpointDialog
          title={t('edit')}
          current={endpoint}
          onSave={update}
          onClose={() => setEditing(false)}
        />
      )}
    </div>
  );
}
