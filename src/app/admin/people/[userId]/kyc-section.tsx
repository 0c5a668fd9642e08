import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { Person } from '@/journeys/admin/people/person';
import type { KycStatus } from '@/platform/db/models';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { DescriptionList } from '@/ui/description-list';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { Section } from '@/ui/section';
import { Select } from '@/ui/select';
import { describeValues } from '../../describe-values';
import { asOptions } from '../../options';
import { KYC_STATUSES, KycBadge } from '../badges';

function KycData({ text }: { text: string }): ReactNode {
  try {
    const data: unknown = JSON.parse(text);
    if (data instanceof Object) return <DescriptionList items={describeValues(data)} />;
  } catch {
    // Data from another system need not be JSON.
  }
  return <p className="wrap-anywhere whitespace-pre-wrap">{text}</p>;
}

export function KycSection({ person }: { person: Person }): ReactNode {
  const t = useTranslations();
  const changed = useChanged();
  const [review, setReview] = useState<{ kycData: string | null }>();
  const userId = person.id;

  async function open() {
    setReview(
      person.hasKycData ? (await api.admin.people.viewKycData.mutate({ userId })).data : { kycData: null },
    );
  }

  async function save(values: FormValues) {
    await api.admin.people.reviewKyc.mutate({ userId, kycStatus: values.text('kycStatus') as KycStatus });
    await changed(t('common.saved'));
    setReview(undefined);
  }

  const actions = (
    <>
      <KycBadge status={person.kycStatus} />
      <ActionButton act={open}>{t('admin.person.kyc.review')}</ActionButton>
    </>
  );
  const title = t('admin.person.kyc.title');
  return (
    <>
      <Section
        title={title}
        description={t(`admin.person.kyc.${person.hasKycData ? 'hint' : 'noData'}`)}
        actions={actions}
      />
      {review && (
        <FormDialog
          wide
          title={title}
          submitLabel={t('common.save')}
          onSubmit={save}
          onClose={() => setReview(undefined)}
        >
          {review.kycData ? (
            <KycData text={review.kycData} />
          ) : (
            <p className="text-muted">{t('admin.person.kyc.noData')}</p>
          )}
          <Select
            name="kycStatus"
            label={t('admin.people.status')}
            defaultValue={person.kycStatus}
            options={asOptions(KYC_STATUSES, (status) => t(`admin.people.kycStatuses.${status}`))}
          />
        </FormDialog>
      )}
    </>
  );
}
