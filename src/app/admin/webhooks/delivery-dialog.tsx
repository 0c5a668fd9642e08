'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { LoggedDelivery } from '@/features/webhooks/deliveries';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { DateTime } from '@/ui/date-time';
import { type Description, DescriptionList } from '@/ui/description-list';
import { Dialog } from '@/ui/dialog';
import { Form } from '@/ui/form';
import { type Column, Table } from '@/ui/table';

type Attempt = LoggedDelivery['attempts'][number];

export function Outcome({ attempt: { problem, httpStatus } }: { attempt: Attempt }): ReactNode {
  const t = useTranslations('developers.deliveries.problem');
  return problem ? t(problem) : `HTTP ${httpStatus}`;
}

interface DeliveryDialogProps {
  delivery: LoggedDelivery;
  canResend: boolean;
  onClose(): void;
}

export function DeliveryDialog({ delivery, canResend, onClose }: DeliveryDialogProps): ReactNode {
  const t = useTranslations('developers.deliveries');
  const changed = useChanged();
  const { id, type, payload, attempts, nextAttemptAt } = delivery;

  async function resend() {
    await api.admin.webhooks.resend.mutate({ deliveryId: id });
    onClose();
    await changed(t('resent'));
  }

  const facts: Description[] = [{ term: 'webhook-id', value: <code className="font-mono">{id}</code> }];
  if (nextAttemptAt) facts.push({ term: t('nextAttempt'), value: <DateTime value={nextAttemptAt} /> });
  const columns: Column<Attempt>[] = [
    { header: t('time'), cell: ({ startedAt }) => <DateTime value={startedAt} /> },
    { header: t('reply'), cell: (attempt) => <Outcome attempt={attempt} /> },
    { header: t('duration'), align: 'right', cell: ({ milliseconds }) => `${milliseconds} ms` },
  ];
  return (
    <Dialog wide title={type} onClose={onClose}>
      <DescriptionList items={facts} />
      <pre className="wrap-anywhere whitespace-pre-wrap rounded-lg border bg-subtle p-3 font-mono text-xs">
        {JSON.stringify(JSON.parse(payload), null, 2)}
      </pre>
      {attempts.length > 0 && (
        <Table caption={t('attempts')} columns={columns} rows={attempts} rowKey={(_, index) => index} />
      )}
      <Form onSubmit={resend}>
        <Button type="submit" icon="refresh" disabled={!canResend} className="justify-self-end">
          {t('resend')}
        </Button>
      </Form>
    </Dialog>
  );
}
