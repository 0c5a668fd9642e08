'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { fieldFailure } from '../api/failure';
import { useChanged } from '../api/use-changed';
import { ConfirmButton } from '../confirm-button';
import { EmailField } from '../email-field';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { leaveFor } from '../leave-for';
import { useSensitive } from '../reauthentication';
import { Section } from '../section';
import { type Kept, listPage, proceduresOf } from './keeping';

export function RemovalSection({
  as,
  connection: { id: connectionId, name, organizationId },
}: Kept): ReactNode {
  const t = useTranslations('connections.removal');
  const sensitive = useSensitive();
  const changed = useChanged();
  const { calls } = proceduresOf(as);

  async function unlink(values: FormValues) {
    const { unlinked } = await sensitive(() =>
      calls.unlink.mutate({ connectionId, email: values.text('email') }),
    );
    if (!unlinked) throw fieldFailure('email', t('notLinked'));
    await changed(t('unlinked'));
  }

  async function remove() {
    await sensitive(() => calls.delete.mutate({ connectionId }));
    await leaveFor(listPage(as, organizationId), { replace: true });
  }

  return (
    <Section title={t('title')}>
      <div className="flex flex-wrap gap-2">
        <FormButton label={t('unlink')} description={t('unlinkHint')} onSubmit={unlink}>
          <EmailField label={t('email')} autoComplete="off" />
        </FormButton>
        <ConfirmButton danger title={t('question', { name })} description={t('warning')} onConfirm={remove}>
          {t('delete')}
        </ConfirmButton>
      </div>
    </Section>
  );
}
