import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { PasskeySummary } from '@/features/factors/passkeys/store';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Button } from '@/ui/button';
import { FormDialog } from '@/ui/form-dialog';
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
  const [renaming, setRenaming] = useState(false);

  async function save(values: FormValues) {
    await rename.mutateAsync({ id, name: values.text('name') });
    await changed(t('common.saved'));
    setRenaming(false);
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
          <Button
            variant="secondary"
            size="sm"
            aria-label={`${label}: ${name}`}
            onClick={() => setRenaming(true)}
          >
            {label}
          </Button>
          <RemoveFactor which={{ factor: 'PASSKEY', id }} name={name} />
          <FormDialog
            open={renaming}
            title={label}
            submitLabel={t('common.save')}
            onSubmit={save}
            onClose={() => setRenaming(false)}
          >
            <TextField
              name="name"
              label={t('signIn.setup.passkeyName')}
              defaultValue={name}
              autoComplete="off"
              required
            />
          </FormDialog>
        </>
      }
    />
  );
}
