'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { Member } from '@/journeys/organizations/members';
import { useChanged } from '../api/use-changed';
import { Badge } from '../badge';
import { ConfirmButton } from '../confirm-button';
import { EmptyState } from '../empty-state';
import { FormButton } from '../form-button';
import type { FormValues } from '../form-values';
import { Item, ItemList } from '../item-list';
import { Loaded } from '../loaded';
import { Pager } from '../pager';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';
import { Select } from '../select';
import { proceduresOf, type SectionOf } from './managed';

export function MembersSection({ managed, overview }: SectionOf): ReactNode {
  const t = useTranslations('organizations.members');
  const [trail, setTrail] = useState<string[]>([]);
  const query = proceduresOf(managed).queries.members.useQuery({
    organizationId: overview.id,
    cursor: trail.at(-1),
  });
  return (
    <Section title={t('title')}>
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            {items.length === 0 ? (
              <EmptyState icon="users" title={t('none')} description={t('noneHint')} />
            ) : (
              <ItemList>
                {items.map((member) => (
                  <MemberItem key={member.userId} {...{ managed, overview, member }} />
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

export function RoleSelect({ roles, role = 'MEMBER' }: { roles: string[]; role?: string }): ReactNode {
  const t = useTranslations('organizations.members');
  const roleName = useRoleName();
  const options = roles.map((value) => ({ value, label: roleName(value) }));
  return <Select name="role" label={t('role')} options={options} defaultValue={role} />;
}

function MemberItem({ managed, overview, member }: SectionOf & { member: Member }): ReactNode {
  const t = useTranslations('organizations.members');
  const roleName = useRoleName();
  const changed = useChanged();
  const { calls } = proceduresOf(managed);
  const key = { organizationId: overview.id, userId: member.userId };
  const name = member.email ?? member.name ?? member.userId;

  async function saveRole(values: FormValues) {
    await calls.setMember.mutate({ ...key, role: values.text('role') });
    await changed(t('roleChanged'));
  }

  const actions = (
    <>
      <FormButton
        label={t('changeRole')}
        aria-label={`${t('changeRole')}: ${name}`}
        description={name}
        onSubmit={saveRole}
      >
        <RoleSelect roles={overview.roles} role={member.role} />
      </FormButton>
      <ConfirmButton
        aria-label={`${t('remove')}: ${name}`}
        title={t('removeQuestion', { name })}
        description={t('removeWarning')}
        onConfirm={() => calls.removeMember.mutate(key).then(() => changed(t('removed')))}
      >
        {t('remove')}
      </ConfirmButton>
    </>
  );
  return (
    <Item
      icon="user"
      title={member.name ?? name}
      badge={<Badge tone={member.role === 'OWNER' ? 'info' : 'neutral'}>{roleName(member.role)}</Badge>}
      detail={member.name && <span className="wrap-anywhere">{member.email}</span>}
      actions={actions}
    />
  );
}
