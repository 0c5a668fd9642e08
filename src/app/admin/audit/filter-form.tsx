import { useLocale, useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { AUDIT_ACTIONS, type AuditAction } from '@/features/audit/actions';
import { Button } from '@/ui/button';
import { Form } from '@/ui/form';
import type { FormValues } from '@/ui/form-values';
import { Select } from '@/ui/select';
import { TextField } from '@/ui/text-field';
import { useHydrated } from '@/ui/use-hydrated';
import { asOptions } from '../options';
import { useActionName } from './use-action-name';

export type Filter = {
  action?: AuditAction;
  person?: string;
  actor?: string;
  from?: string;
  before?: string;
};

/** Midnight in the reader's time zone, in which the list shows its times. */
function startOf(day: string | undefined, daysLater = 0): string | undefined {
  if (!day) return undefined;
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return date.toISOString();
}

export function FilterForm({
  person,
  onApply,
}: {
  person?: string;
  onApply(filter: Filter): unknown;
}): ReactNode {
  const t = useTranslations('admin.audit');
  const locale = useLocale();
  const nameOf = useActionName();
  const actions = [...asOptions(AUDIT_ACTIONS, nameOf)];
  // The server's collation may differ from the browser's.
  if (useHydrated()) actions.sort((one, other) => one.label.localeCompare(other.label, locale));

  const apply = (values: FormValues) =>
    onApply({
      action: values.optional('action') as AuditAction | undefined,
      person: values.optional('person'),
      actor: values.optional('actor'),
      from: startOf(values.optional('from')),
      before: startOf(values.optional('before'), 1),
    });

  return (
    <Form onSubmit={apply} className="grid grid-cols-1 gap-3 sm:grid-cols-2 xl:grid-cols-3">
      <Select name="action" label={t('event')} options={[{ value: '', label: t('anyEvent') }, ...actions]} />
      <TextField
        name="person"
        label={t('person')}
        placeholder={t('personHint')}
        defaultValue={person}
        autoComplete="off"
      />
      <TextField name="actor" label={t('actor')} placeholder={t('personHint')} autoComplete="off" />
      <TextField name="from" type="date" label={t('from')} max="9998-12-31" />
      <TextField name="before" type="date" label={t('to')} max="9998-12-31" />
      <Button type="submit" variant="secondary" icon="search" className="self-start sm:mt-6.5">
        {t('filter')}
      </Button>
    </Form>
  );
}
