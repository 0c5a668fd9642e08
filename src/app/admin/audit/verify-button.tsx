import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { Verification } from '@/features/audit/verify';
import { ActionButton } from '@/ui/action-button';
import { Alert } from '@/ui/alert';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { Copyable } from '@/ui/copyable';
import { Dialog } from '@/ui/dialog';

function Result({ problem, acknowledged, checked, total, checkpoint }: Verification): ReactNode {
  const t = useTranslations('admin.audit.verify');
  if (problem) {
    const at = 'eventId' in problem ? problem.eventId : 'position' in problem ? String(problem.position) : '';
    return (
      <Alert tone="danger" title={t(`problems.${problem.kind}`, { at })}>
        {t('tellOperator')}
      </Alert>
    );
  }
  return (
    <>
      <Alert tone="success" title={t(acknowledged.length ? 'nothingNew' : 'intact')}>
        {checked < total ? t('checkedNewest', { checked, total }) : t('checkedAll', { total })}
      </Alert>
      {checkpoint && (
        <>
          <p className="text-muted">{t('checkpointHint')}</p>
          <Copyable value={checkpoint} />
        </>
      )}
    </>
  );
}

function Acknowledged({ acknowledged }: Verification): ReactNode {
  const t = useTranslations('admin.audit.verify');
  return acknowledged.map(({ eventId, breaks, reason }) => (
    <Alert key={eventId} tone="warning" title={t('acknowledged', { count: breaks.length, eventId })}>
      <span className="wrap-anywhere">{reason}</span>
    </Alert>
  ));
}

export function VerifyButton(): ReactNode {
  const t = useTranslations('admin.audit.verify');
  const utils = trpc.useUtils();
  const [result, setResult] = useState<Verification>();

  async function verify() {
    const { data } = await api.admin.audit.verify.mutate();
    await utils.admin.audit.list.invalidate();
    setResult(data);
  }

  return (
    <>
      <ActionButton size="md" icon="shield" act={verify}>
        {t('action')}
      </ActionButton>
      {result && (
        <Dialog title={t('title')} onClose={() => setResult(undefined)}>
          <Result {...result} />
          <Acknowledged {...result} />
        </Dialog>
      )}
    </>
  );
}
