import { useRouter } from 'next/navigation';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { TextField } from '@/ui/text-field';
import type { ProfileDialogProps } from './dialog-props';

export function NameDialog({ profile, onClose }: ProfileDialogProps): ReactNode {
  const t = useTranslations();
  const router = useRouter();
  const changed = useChanged();
  const update = trpc.account.updateProfile.useMutation();

  async function save(values: FormValues) {
    await update.mutateAsync({ name: values.text('name') });
    router.refresh();
    await changed(t('common.saved'));
    onClose();
  }

  return (
    <FormDialog
      title={t('account.profile.name.change')}
      submitLabel={t('common.save')}
      onSubmit={save}
      onClose={onClose}
    >
      <TextField
        name="name"
        label={t('account.profile.name.label')}
        defaultValue={profile.name ?? ''}
        autoComplete="name"
        required
      />
    </FormDialog>
  );
}
