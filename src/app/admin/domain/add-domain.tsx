'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Button } from '@/ui/button';
import { Form } from '@/ui/form';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';

export function AddDomain(): ReactNode {
  const t = useTranslations('domain.add');
  const { portalDomain } = trpc.useUtils();
  const register = trpc.portalDomain.register.useMutation({ onSuccess: () => portalDomain.get.invalidate() });
  return (
    <Section title={t('title')} description={t('description')}>
      <Form
        className="grid max-w-md grid-cols-1 gap-4"
        onSubmit={(values) => register.mutateAsync({ domain: values.text('domain') })}
      >
        <TextField
          name="domain"
          label={t('label')}
          hint={t('hint')}
          inputMode="url"
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          required
        />
        <Button type="submit" className="justify-self-start">
          {t('submit')}
        </Button>
      </Form>
    </Section>
  );
}
