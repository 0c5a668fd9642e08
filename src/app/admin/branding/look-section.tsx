'use client';

import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { Branding } from '@/features/tenants/branding';
import { DEFAULT_BRAND_COLOR, normalizeColor } from '@/features/tenants/color';
import { api } from '@/ui/api/client';
import { Button } from '@/ui/button';
import { Field } from '@/ui/field';
import { Form } from '@/ui/form';
import { Section } from '@/ui/section';
import { TextField } from '@/ui/text-field';
import { useToast } from '@/ui/toast';
import { useHydrated } from '@/ui/use-hydrated';
import { LogoField } from './logo-field';
import { PagePreview } from './page-preview';

const draftOf = ({ name, color, supportUrl }: Branding) => ({
  name,
  color: color ?? '',
  supportUrl: supportUrl ?? '',
});

export function LookSection({ branding }: { branding: Branding }): ReactNode {
  const t = useTranslations('admin.branding');
  const common = useTranslations('common');
  const router = useRouter();
  const toast = useToast();
  const hydrated = useHydrated();
  const [draft, setDraft] = useState(draftOf(branding));
  const color = normalizeColor(draft.color) ?? null;

  async function save() {
    setDraft(draftOf((await api.admin.branding.update.mutate(draft)).data));
    router.refresh();
    toast.success(common('saved'));
  }

  const bound = (name: keyof typeof draft) => ({
    value: draft[name],
    disabled: !hydrated,
    autoComplete: 'off',
    onChange: ({ target }: { target: { value: string } }) => setDraft({ ...draft, [name]: target.value }),
  });
  return (
    <Section title={t('look')}>
      <div className="grid grid-cols-1 items-start gap-8 md:grid-cols-2">
        <div className="grid grid-cols-1 gap-4">
          <LogoField logoUrl={branding.logoUrl} />
          <Form onSubmit={save}>
            <TextField name="name" label={t('name')} required {...bound('name')} />
            <Field name="color" label={t('color')} hint={t('colorHint')}>
              {(control) => (
                <div className="flex gap-2">
                  <input
                    {...control}
                    {...bound('color')}
                    placeholder={DEFAULT_BRAND_COLOR}
                    className="control font-mono"
                  />
                  <input
                    {...bound('color')}
                    type="color"
                    aria-label={t('pickColor')}
                    value={color ?? DEFAULT_BRAND_COLOR}
                    className="h-10 w-14 shrink-0 cursor-pointer rounded-lg border border-line-strong p-1"
                  />
                </div>
              )}
            </Field>
            <TextField
              name="supportUrl"
              label={t('support')}
              hint={t('supportHint')}
              inputMode="url"
              {...bound('supportUrl')}
            />
            <Button type="submit" className="justify-self-end">
              {common('save')}
            </Button>
          </Form>
        </div>
        <PagePreview branding={{ ...branding, ...draft, color }} />
      </div>
    </Section>
  );
}
