'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Badge } from '@/ui/badge';
import { CARD_CLASSES } from '@/ui/card';
import { ConfirmButton } from '@/ui/confirm-button';
import { EmptyState } from '@/ui/empty-state';
import { FormButton } from '@/ui/form-button';
import type { FormValues } from '@/ui/form-values';
import { Item, ItemList } from '@/ui/item-list';
import { leaveFor } from '@/ui/leave-for';
import { Loaded } from '@/ui/loaded';
import { Pager } from '@/ui/pager';
import { TextField } from '@/ui/text-field';
import { useDebounced } from '@/ui/use-debounced';
import { NameFields, namesIn } from './name-fields';

export function MakeOrganizations(): ReactNode {
  const t = useTranslations('organizations.console');
  const changed = useChanged();

  async function create(values: FormValues) {
    const { data } = await api.admin.organizations.create.mutate(namesIn(values));
    await leaveFor(`/admin/organizations/${data.id}`);
  }

  async function fill() {
    const total = { organizationsCreated: 0, membersAdded: 0, skipped: 0 };
    let cursor: string | undefined;
    do {
      const { data } = await api.admin.organizations.fillFromCompanyIds.mutate({ cursor });
      total.organizationsCreated += data.organizationsCreated;
      total.membersAdded += data.membersAdded;
      total.skipped += data.skipped;
      cursor = data.nextCursor ?? undefined;
    } while (cursor);
    await changed(t('filled', total));
  }

  return (
    <>
      <ConfirmButton size="md" danger={false} title={t('fill')} description={t('fillHint')} onConfirm={fill}>
        {t('fill')}
      </ConfirmButton>
      <FormButton
        variant="primary"
        size="md"
        icon="plus"
        label={t('new')}
        submitLabel={t('create')}
        onSubmit={create}
      >
        <NameFields />
      </FormButton>
    </>
  );
}

export function OrganizationList(): ReactNode {
  const t = useTranslations('organizations');
  const [typed, setTyped] = useState('');
  const [trail, setTrail] = useState<string[]>([]);
  const search = useDebounced(typed);
  const query = trpc.admin.organizations.list.useQuery({ search, cursor: trail.at(-1) });
  return (
    <div className={`${CARD_CLASSES} grid grid-cols-1 gap-4`}>
      <TextField
        name="search"
        type="search"
        label={t('console.search')}
        maxLength={320}
        onChange={(event) => {
          setTyped(event.target.value);
          setTrail([]);
        }}
      />
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            {items.length === 0 ? (
              <EmptyState icon="building" title={t('console.none')} />
            ) : (
              <ItemList>
                {items.map(({ id, name, externalId, memberCount, awaitsApproval }) => (
                  <Item
                    key={id}
                    icon="building"
                    title={
                      <a href={`/admin/organizations/${id}`} className="link">
                        {name}
                      </a>
                    }
                    badge={
                      awaitsApproval && (
                        <Badge tone="warning">{t('domains.statuses.awaiting_approval')}</Badge>
                      )
                    }
                    detail={
                      <span className="wrap-anywhere">
                        {[t('console.members', { count: memberCount }), externalId]
                          .filter(Boolean)
                          .join(' · ')}
                      </span>
                    }
                  />
                ))}
              </ItemList>
            )}
            <Pager trail={trail} next={nextCursor} onChange={setTrail} />
          </>
        )}
      </Loaded>
    </div>
  );
}
