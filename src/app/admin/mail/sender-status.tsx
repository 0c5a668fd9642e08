import { useTranslations } from 'next-intl';
import { type ReactNode, useCallback } from 'react';
import type { SenderDescription } from '@/features/senders/describe';
import { Alert } from '@/ui/alert';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { DateTime } from '@/ui/date-time';
import { DescriptionList } from '@/ui/description-list';
import { Section } from '@/ui/section';
import { useAction } from '@/ui/use-action';
import { StatusTitle } from '../domain/status';
import { useWatchedDns } from '../domain/use-dns-check';

export function SenderStatus({
  sender,
  sendingFrom,
}: {
  sender: SenderDescription;
  sendingFrom: string;
}): ReactNode {
  const t = useTranslations();
  const changed = useChanged();
  const test = useAction();
  const { address, domain, status, problem, findings, relayRefusal, lastCheckedAt, needsDns } = sender;
  const { admin } = trpc.useUtils();
  const { mutateAsync } = trpc.admin.mail.verify.useMutation({
    onSettled: () => admin.mail.get.invalidate(),
  });
  const verify = useCallback(async () => ({ data: (await mutateAsync()).data.sender ?? {} }), [mutateAsync]);
  const rotating = sender.records.some(({ purpose }) => purpose === 'nextKey');
  const check = useWatchedDns({ name: domain, watching: status !== 'active' || rotating, verify });

  async function remove() {
    await api.admin.mail.removeSender.mutate();
    await changed(t('sender.remove.done'));
  }

  const facts = [
    { term: t('sender.sendingFrom'), value: sendingFrom },
    {
      term: t('domain.lastChecked'),
      value: lastCheckedAt ? <DateTime value={lastCheckedAt} /> : t('domain.never'),
    },
  ];
  const toldBesideItsRecord = findings.some(({ remedy }) => remedy === problem);

  return (
    <Section
      title={<StatusTitle name={address} status={status} />}
      description={t(`sender.meaning.${status === 'disabled' ? 'dns_drift' : status}`)}
    >
      {problem && !toldBesideItsRecord && <Alert tone="warning">{problem}</Alert>}
      {relayRefusal && (
        <Alert tone="warning" className="wrap-anywhere">
          {t('sender.problems.relay', { reply: relayRefusal })}
        </Alert>
      )}
      {!needsDns && <Alert tone="neutral">{t('domain.local')}</Alert>}
      <DescriptionList items={facts} />
      <div className="flex flex-wrap gap-2">
        <Button
          variant="secondary"
          size="sm"
          icon="mail"
          pending={test.pending}
          onClick={() => test.run(() => api.admin.mail.sendTest.mutate(), t('sender.test.done'))}
        >
          {t('sender.test.button')}
        </Button>
        <Button variant="secondary" size="sm" icon="refresh" pending={check.pending} onClick={check.now}>
          {t('domain.check')}
        </Button>
        <ConfirmButton
          title={t('domain.remove.question', { domain: address })}
          description={t('sender.remove.warning')}
          onConfirm={remove}
        >
          {t('sender.remove.button')}
        </ConfirmButton>
      </div>
    </Section>
  );
}
