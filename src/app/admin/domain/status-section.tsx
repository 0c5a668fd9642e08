'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { DomainDescription } from '@/features/domains/describe';
import { ActionButton } from '@/ui/action-button';
import { Alert } from '@/ui/alert';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { DateTime } from '@/ui/date-time';
import { DescriptionList } from '@/ui/description-list';
import { Section } from '@/ui/section';
import { useToast } from '@/ui/toast';
import { StatusTitle } from './status';
import { useDnsCheck } from './use-dns-check';

export function StatusSection({ domain }: { domain: DomainDescription }): ReactNode {
  const t = useTranslations('domain');
  const toast = useToast();
  const { admin } = trpc.useUtils();
  const {
    id: domainId,
    primary,
    status,
    displayName,
    url,
    needsDns,
    problem,
    problemCode,
    findings,
  } = domain;
  const named = { domain: displayName };
  const check = useDnsCheck(domain);
  const makePrimary = trpc.admin.domains.makePrimary.useMutation({
    async onSuccess() {
      await admin.domains.list.invalidate();
      toast.success(t('primary.done', named));
    },
  });
  const remove = trpc.admin.domains.remove.useMutation({
    async onSuccess() {
      await admin.domains.list.invalidate();
      toast.success(t('remove.done', named));
    },
  });

  const actions = (
    <>
      {!primary && status === 'active' && (
        <ActionButton act={() => makePrimary.mutateAsync({ domainId })}>{t('primary.button')}</ActionButton>
      )}
      {check.possible && (
        <Button variant="secondary" size="sm" icon="refresh" pending={check.pending} onClick={check.now}>
          {t('check')}
        </Button>
      )}
      <ConfirmButton
        title={t('remove.question', named)}
        description={t('remove.warning')}
        onConfirm={() => remove.mutateAsync({ domainId })}
      >
        {t('remove.button')}
      </ConfirmButton>
    </>
  );
  const link = (
    <a className="link" href={url} target="_blank" rel="noreferrer">
      {url}
    </a>
  );
  const when = (moment: Date | null) => (moment ? <DateTime value={moment} /> : t('never'));
  const checks = [
    { term: t('lastChecked'), value: when(domain.lastCheckedAt) },
    { term: t('lastVerified'), value: when(domain.lastVerifiedAt) },
  ];
  const toldBesideItsRecord = findings.some((finding) => finding.problem === problemCode);

  return (
    <Section
      title={<StatusTitle name={displayName} status={status} />}
      description={t(`meaning.${status === 'active' && !primary ? 'other' : status}`)}
      actions={actions}
    >
      {problem && !toldBesideItsRecord && <Alert tone="warning">{problem}</Alert>}
      {!needsDns && <Alert tone="neutral">{t('local')}</Alert>}
      <DescriptionList
        items={[{ term: t('address'), value: status === 'active' ? link : url }, ...(needsDns ? checks : [])]}
      />
    </Section>
  );
}
