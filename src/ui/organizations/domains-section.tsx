'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { EmailDomainSummary } from '@/features/organizations/email-domains';
import { ActionButton } from '../action-button';
import { api } from '../api/client';
import { useChanged } from '../api/use-changed';
import { Badge } from '../badge';
import { ConfirmButton } from '../confirm-button';
import { Copyable } from '../copyable';
import { DescriptionList } from '../description-list';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { Item, ItemList } from '../item-list';
import { Section } from '../section';
import { TextField } from '../text-field';
import { VERBATIM } from '../verbatim';
import { type Managed, proceduresOf, type SectionOf } from './managed';

const TONES = {
  pending_dns: 'neutral',
  taken: 'danger',
  awaiting_approval: 'warning',
  verified: 'success',
  lapsed: 'danger',
} as const;

export function DomainsSection({ managed, overview: { id: organizationId, domains } }: SectionOf): ReactNode {
  const t = useTranslations('organizations.domains');
  const changed = useChanged();

  async function claim(values: FormValues) {
    await proceduresOf(managed).calls.claimDomain.mutate({ organizationId, domain: values.text('domain') });
    await changed(t('added'));
  }

  const actions = (
    <FormButton size="md" icon="plus" label={t('add')} onSubmit={claim}>
      <TextField name="domain" label={t('domain')} placeholder="example.com" {...VERBATIM} required />
    </FormButton>
  );
  return (
    <Section title={t('title')} description={t('description')} actions={actions}>
      {domains.length > 0 && (
        <ItemList>
          {domains.map((claim) => (
            <DomainItem key={claim.id} managed={managed} claim={claim} />
          ))}
        </ItemList>
      )}
    </Section>
  );
}

function DomainItem({ managed, claim }: { managed: Managed; claim: EmailDomainSummary }): ReactNode {
  const t = useTranslations('organizations.domains');
  const changed = useChanged();
  const { calls } = proceduresOf(managed);
  const { id, domain, status, record } = claim;
  const key = { organizationId: managed.organizationId, emailDomainId: id };
  const detail = (
    <div className="grid grid-cols-1 gap-2">
      <p>{t(`hints.${status}`)}</p>
      <DescriptionList
        items={[
          { term: t('recordName'), value: <Copyable value={record.name} label={t('copyName')} /> },
          { term: t('recordValue'), value: <Copyable value={record.value} label={t('copyValue')} /> },
        ]}
      />
      <div className="flex flex-wrap gap-2">
        {managed.as === 'admin' && status === 'awaiting_approval' && (
          <ConfirmButton
            title={t('approveQuestion', { domain })}
            description={t('approveWarning')}
            onConfirm={() =>
              api.admin.organizations.approveDomain.mutate(key).then(() => changed(t('approved')))
            }
          >
            {t('approve')}
          </ConfirmButton>
        )}
        <ActionButton
          aria-label={`${t('check')}: ${domain}`}
          act={() => calls.checkDomain.mutate(key).then(() => changed(t('checked')))}
        >
          {t('check')}
        </ActionButton>
        <ConfirmButton
          aria-label={`${t('remove')}: ${domain}`}
          title={t('removeQuestion', { domain })}
          description={t('removeWarning')}
          onConfirm={() => calls.removeDomain.mutate(key).then(() => changed(t('removed')))}
        >
          {t('remove')}
        </ConfirmButton>
      </div>
    </div>
  );
  return (
    <Item
      icon="globe"
      title={domain}
      badge={<Badge tone={TONES[status]}>{t(`statuses.${status}`)}</Badge>}
      detail={detail}
    />
  );
}
