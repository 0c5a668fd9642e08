'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { DirectoryTokenSummary } from '@/features/directories/tokens';
import { trpc } from '../api/trpc';
import { useChanged } from '../api/use-changed';
import { ConfirmButton } from '../confirm-button';
import { DateTime } from '../date-time';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { Item, ItemList } from '../item-list';
import { type Managed, proceduresOf } from '../organizations/managed';
import { useSensitive } from '../reauthentication';
import { Section } from '../section';
import { ShownOnce } from '../shown-once';
import { TextField } from '../text-field';

export function TokensSection({
  managed,
  tokens,
}: {
  managed: Managed;
  tokens: DirectoryTokenSummary[];
}): ReactNode {
  const t = useTranslations('organizations.directory.tokens');
  const changed = useChanged();
  const { organizationId } = managed;
  const revoke = (tokenId: string) =>
    proceduresOf(managed)
      .calls.revokeDirectoryToken.mutate({ organizationId, tokenId })
      .then(() => changed(t('revoked')));
  return (
    <Section title={t('title')} description={t('description')} actions={<CreateToken managed={managed} />}>
      {tokens.length > 0 && (
        <ItemList>
          {tokens.map(({ id, name, lastFour, lastUsedAt }) => (
            <Item
              key={id}
              icon="key"
              title={name}
              detail={
                <>
                  <code>…{lastFour}</code> · {t(lastUsedAt ? 'used' : 'unused')}{' '}
                  {lastUsedAt && <DateTime value={lastUsedAt} />}
                </>
              }
              actions={
                <ConfirmButton
                  aria-label={`${t('revoke')}: ${name}`}
                  title={t('revokeQuestion', { name })}
                  description={t('revokeWarning')}
                  onConfirm={() => revoke(id)}
                >
                  {t('revoke')}
                </ConfirmButton>
              }
            />
          ))}
        </ItemList>
      )}
    </Section>
  );
}

function CreateToken({ managed }: { managed: Managed }): ReactNode {
  const t = useTranslations('organizations.directory.tokens');
  const sensitive = useSensitive();
  const utils = trpc.useUtils();
  const [token, setToken] = useState<string>();

  async function create(values: FormValues) {
    const input = { organizationId: managed.organizationId, name: values.text('name') };
    const created = await sensitive(() => proceduresOf(managed).calls.createDirectoryToken.mutate(input));
    setToken(created.token);
    void utils.invalidate();
  }

  return (
    <>
      <FormButton size="md" icon="plus" label={t('create')} onSubmit={create}>
        <TextField
          name="name"
          label={t('name')}
          placeholder="Entra"
          maxLength={64}
          autoComplete="off"
          required
        />
      </FormButton>
      {token && (
        <ShownOnce
          title={t('created')}
          description={t('createdHint')}
          secret={token}
          onClose={() => setToken(undefined)}
        />
      )}
    </>
  );
}
