import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Person } from '@/journeys/admin/people/person';
import { api } from '@/ui/api/client';
import { useChanged } from '@/ui/api/use-changed';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { Section } from '@/ui/section';
import { Textarea } from '@/ui/textarea';
import { readMetadata } from '../../read-metadata';

export function MetadataSection({ person }: { person: Person }): ReactNode {
  const t = useTranslations();
  const say = useTranslations('admin.errors');
  const changed = useChanged();
  const text = Object.keys(person.metadata).length > 0 ? JSON.stringify(person.metadata, null, 2) : '';

  async function save(values: FormValues) {
    const metadata = readMetadata(values, say);
    await api.admin.people.update.mutate({ userId: person.id, metadata });
    await changed(t('common.saved'));
  }

  return (
    <Section
      title={t('admin.person.metadata')}
      description={t('admin.person.metadataHint')}
      actions={
        <FormButton label={t('admin.person.editMetadata')} submitLabel={t('common.save')} onSubmit={save}>
          <Textarea name="metadata" label="JSON" defaultValue={text} rows={10} spellCheck={false} />
        </FormButton>
      }
    >
      {text ? (
        <pre className="whitespace-pre-wrap break-all text-[0.8125rem]">{text}</pre>
      ) : (
        <p className="text-muted">{t('account.profile.notSet')}</p>
      )}
    </Section>
  );
}
