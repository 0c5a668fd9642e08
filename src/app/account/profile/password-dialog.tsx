import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { FormDialog } from '@/ui/form-dialog';
import type { FormValues } from '@/ui/form-values';
import { PasswordField } from '@/ui/password-field';
import type { ProfileDialogProps } from './dialog-props';

export function PasswordDialog({ profile, onClose }: ProfileDialogProps): ReactNode {
  const t = useTranslations('account.profile.password');
  const changed = useChanged();
  // Without a lifetime of zero, the passwords would stay in the cache of mutations.
  const change = trpc.account.changePassword.useMutation({ gcTime: 0 });

  async function save(values: FormValues) {
    await change.mutateAsync({
      currentPassword: values.text('currentPassword'),
      newPassword: values.text('newPassword'),
    });
    await changed(t('changed'));
    onClose();
  }

  return (
    <FormDialog
      title={t('change')}
      description={t('description')}
      submitLabel={t('change')}
      onSubmit={save}
      onClose={onClose}
    >
      <input hidden readOnly autoComplete="username" value={profile.email ?? profile.phone ?? ''} />
      <PasswordField name="currentPassword" label={t('current')} autoComplete="current-password" required />
      <PasswordField
        name="newPassword"
        label={t('new')}
        hint={t('hint')}
        autoComplete="new-password"
        required
      />
    </FormDialog>
  );
}
