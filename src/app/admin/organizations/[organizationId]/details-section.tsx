'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { api } from '@/ui/api/client';
import { fieldFailure } from '@/ui/api/failure';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { ConfirmButton } from '@/ui/confirm-button';
import { Form } from '@/ui/form';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { leaveFor } from '@/ui/leave-for';
import { Loaded } from '@/ui/loaded';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';
import { Textarea } from '@/ui/textarea';
import { readMetadata } from '../../read-metadata';
import { NameFields, namesIn } from '../name-fields';

/** What only a tenant's admin sees and does. */
export function DetailsSection({ organizationId }: { organizationId: string }): ReactNode {
  const t = useTranslations('organizations.console');
  const say = useTranslations('admin.errors');
  const changed = useChanged();
  const query = trpc.admin.organizations.get.useQuery({ organizationId });
  const { organizations, people } = api.admin;

  async function save(values: FormValues) {
    const metadata = readMetadata(values, say);
    await organizations.update.mutate({ organizationId, ...namesIn(values), metadata });
    await changed(t('saved'));
  }

  async function add(values: FormValues) {
    const typed = values.text('person');
    const { data } = await people.list.query(/[@＠]/.test(typed) ? { email: typed } : { phone: typed });
    if (!data.items[0]) throw fieldFailure('person', t('nobody'));
    await organizations.setMember.mutate({ organizationId, userId: data.items[0].id });
    await changed(t('added'));
  }

  const actions = (
    <>
      <FormButton label={t('add')} description={t('addHint')} onSubmit={add}>
        <TextField name="person" label={t('person')} autoComplete="off" required />
      </FormButton>
      <ConfirmButton
        title={t('deleteQuestion')}
        description={t('deleteWarning')}
        onConfirm={() =>
          organizations.delete.mutate({ organizationId }).then(() => leaveFor('/admin/organizations'))
        }
      >
        {t('delete')}
      </ConfirmButton>
    </>
  );
  return (
    <Section title={t('details')} description={t('detailsHint')} actions={actions}>
      <Loaded query={query}>
        {(organization) => (
          <Form onSubmit={save}>
            <NameFields organization={organization} />
            <Textarea
              name="metadata"
              label={t('metadata')}
              rows={4}
              spellCheck={false}
              defaultValue={JSON.stringify(organization.metadata, null, 2)}
            />
            <Button type="submit" variant="secondary" className="w-fit">
              {t('save')}
            </Button>
          </Form>
        )}
      </Loaded>
    </Section>
  );
}
