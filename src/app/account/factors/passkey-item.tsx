import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { PasskeySummary } from '@/features/factors/passkeys/store';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { Item } from '@/ui/item-list';
import { TextField } from '@/ui/text-field';
import { Facts, When } from '../facts';
import { RemoveFactor } from './remove-factor';

export function PasskeyItem({ passkey }: { passkey: PasskeySummary }): ReactNode {
  const { id, name, createdAt, lastUsedAt } = passkey;
  const t = useTranslations();
  const changed = useChanged();
  const rename = trpc.account.renamePasskey.useMutation();

  async function save(values: FormValues) {
    await rename.mutateAsync({ id, name: values.text('name') });
    await changed(t('common.saved'));
  }

  const label = t('account.factors.rename');
  return (
    <Item
      title={name}
      detail={
        <Facts>
          <When what="added" at={createdAt} />
          {lastUsedAt && <When what="lastUsed" at={lastUsedAt} />}
        </Facts>
      }
      actions={
        <>
          <FormButton
            label={label}
            aria-label={`${label}: ${name}`}
            submitLabel={t('common.save')}
            onSubmit={save}
          >
            <TextField
              name="name"
              label={t('signIn.setup.passkeyName')}
              defaultValue={name}
              autoComplete="off"
              required
            />
          </FormButton>
          <RemoveFactor which={{ factor: 'PASSKEY', id }} name={name} />
        </>
      }
    />
  );
}
