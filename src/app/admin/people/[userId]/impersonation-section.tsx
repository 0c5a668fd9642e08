import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Person } from '@/journeys/admin/people/person';
import { api } from '@/ui/api/client';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { leaveFor } from '@/ui/leave-for';
import { useSensitive } from '@/ui/reauthentication';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';

export function ImpersonationSection({ person }: { person: Person }): ReactNode {
  const t = useTranslations('admin.person.impersonation');
  const sensitive = useSensitive();

  async function start(values: FormValues) {
    const input = { userId: person.id, reason: values.text('reason') };
    const { redirectTo } = await sensitive(() => api.admin.impersonation.start.mutate(input));
    await leaveFor(redirectTo);
  }

  const button = (
    <FormButton
      icon="eye"
      label={t('button')}
      title={t('question', { name: person.name ?? person.email ?? person.phone ?? '' })}
      description={t('warning')}
      submitLabel={t('submit')}
      onSubmit={start}
    >
      <TextField name="reason" label={t('reason')} hint={t('reasonHint')} autoComplete="off" required />
    </FormButton>
  );
  return <Section title={t('title')} description={t('hint')} actions={button} />;
}
