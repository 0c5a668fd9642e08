'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { EndpointSummary } from '@/features/webhooks/endpoints';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { RotateSecret } from '../rotate-secret';
import { EndpointDialog, type EndpointSettings } from './endpoint-dialog';

export function EndpointActions({ endpoint }: { endpoint: EndpointSummary }): ReactNode {
  const t = useTranslations('developers.webhooks');
  const common = useTranslations('common');
  const utils = trpc.useUtils();
  const changed = useChanged();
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

  async function rotate(overlapHours: number) {
    const { data } = await webhooks.rotateSecret.mutate({ endpointId, overlapHours });
    void utils.admin.webhooks.list.invalidate();
    return data.secret;
  }

  async function remove() {
    await webhooks.delete.mutate({ endpointId });
    await changed(t('deleted'));
  }

  return (
    <div className="flex flex-wrap gap-2">
      <ActionButton disabled={!active} act={sendTest}>
        {t('sendTest')}
      </ActionButton>
      <Button variant="secondary" size="sm" onClick={() => setEditing(true)}>
        {common('edit')}
      </Button>
      <RotateSecret
        title={t('secret')}
        description={t('secretHint')}
        keepOldHint={t('keepOldHint')}
        onRotate={rotate}
      />
      <ActionButton act={() => update({ enabled: !active })}>{t(active ? 'turnOff' : 'turnOn')}</ActionButton>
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
