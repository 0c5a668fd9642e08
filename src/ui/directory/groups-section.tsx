'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { DirectoryGroupSummary } from '@/journeys/directory/settings';
import { useChanged } from '../api/use-changed';
import { Badge } from '../badge';
import { EmptyState } from '../empty-state';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { Item, ItemList } from '../item-list';
import { Loaded } from '../loaded';
import { type Managed, proceduresOf } from '../organizations/managed';
import { Pager } from '../pager';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';
import { Select } from '../select';

interface GroupsProps {
  managed: Managed;
  roles: string[];
}

export function GroupsSection({ managed, roles }: GroupsProps): ReactNode {
  const t = useTranslations('organizations.directory.groups');
  const [trail, setTrail] = useState<string[]>([]);
  const { organizationId } = managed;
  const query = proceduresOf(managed).queries.directoryGroups.useQuery({
    organizationId,
    cursor: trail.at(-1),
  });
  return (
    <Section title={t('title')} description={t('description')}>
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            {items.length === 0 ? (
              <EmptyState icon="users" title={t('none')} />
            ) : (
              <ItemList>
                {items.map((group) => (
                  <GroupItem key={group.id} managed={managed} roles={roles} group={group} />
                ))}
              </ItemList>
            )}
            <Pager trail={trail} next={nextCursor} onChange={setTrail} />
          </>
        )}
      </Loaded>
    </Section>
  );
}

function GroupItem({ managed, roles, group }: GroupsProps & { group: DirectoryGroupSummary }): ReactNode {
  const t = useTranslations('organizations');
  const roleName = useRoleName();
  const changed = useChanged();

  async function map(values: FormValues) {
    const input = {
      organizationId: managed.organizationId,
      groupId: group.id,
      role: values.text('role') || null,
    };
    await proceduresOf(managed).calls.mapDirectoryGroup.mutate(input);
    await changed(t('directory.groups.mapped'));
  }

  const label = `${t('members.changeRole')}: ${group.name}`;
  const options = roles.map((value) => ({ value, label: roleName(value) }));
  const actions = (
    <FormButton label={t('members.changeRole')} aria-label={label} title={label} onSubmit={map}>
      <Select
        name="role"
        label={t('members.role')}
        defaultValue={group.role ?? ''}
        options={[{ value: '', label: t('directory.groups.noRole') }, ...options]}
      />
    </FormButton>
  );
  return (
    <Item
      icon="users"
      title={group.name}
      badge={group.role && <Badge>{roleName(group.role)}</Badge>}
      detail={t('console.members', { count: group.memberCount })}
      actions={actions}
    />
  );
}
