'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { Form } from '@/ui/form';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';
import { VERBATIM } from '@/ui/verbatim';

interface Props {
  isFirst: boolean;
  onAdded(id: string): void;
}

export function AddDomain({ isFirst, onAdded }: Props): ReactNode {
  const t = useTranslations('domain.add');
  const { admin } = trpc.useUtils();
  const add = trpc.admin.domains.add.useMutation({
    async onSuccess({ data }) {
      await admin.domains.list.invalidate();
      onAdded(data.id);
    },
  });
  return (
    <Section
      title={t(isFirst ? 'title' : 'another')}
      description={t(isFirst ? 'description' : 'anotherDescription')}
    >
      <Form
        className="grid max-w-md grid-cols-1 gap-4"
        onSubmit={(values) => add.mutateAsync({ domain: values.text('domain') })}
      >
        <TextField name="domain" label={t('label')} hint={t('hint')} inputMode="url" {...VERBATIM} required />
        <Button type="submit" className="justify-self-start">
          {t('submit')}
        </Button>
      </Form>
    </Section>
  );
}
