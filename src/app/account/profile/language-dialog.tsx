import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { isLocale, LOCALE_NAMES, LOCALES } from '@/messages/locales';
import { trpc } from '@/ui/api/trpc';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { RadioGroup } from '@/ui/radio-group';
import type { ProfileDialogProps } from './dialog-props';

export function LanguageDialog({ profile, onClose }: ProfileDialogProps): ReactNode {
  const t = useTranslations('account.profile.language');
  const common = useTranslations('common');
  const router = useRouter();
  const utils = trpc.useUtils();
  const update = trpc.account.updateProfile.useMutation();

  async function save(values: FormValues) {
    const locale = values.text('locale');
    await update.mutateAsync({ locale: isLocale(locale) ? locale : null });
    router.refresh();
    await utils.invalidate();
    onClose();
  }

  return (
    <FormDialog
      title={t('change')}
      description={t('description')}
      submitLabel={common('save')}
      onSubmit={save}
      onClose={onClose}
    >
      <RadioGroup
        name="locale"
        label={t('label')}
        hideLabel
        defaultValue={profile.locale ?? 'automatic'}
        options={[
          { value: 'automatic', label: t('automatic') },
          ...LOCALES.map((value) => ({ value, label: <span lang={value}>{LOCALE_NAMES[value]}</span> })),
        ]}
      />
    </FormDialog>
  );
}
