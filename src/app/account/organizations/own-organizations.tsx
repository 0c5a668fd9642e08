'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Offer } from '@/features/organizations/joining';
import type { OwnOrganizations as Own } from '@/journeys/organizations/own';
import { ActionButton } from '@/ui/action-button';
import { api } from '@/ui/api/client';
import { trpc } from '@/ui/api/trpc';
import { useChanged } from '@/ui/api/use-changed';
import { Badge } from '@/ui/badge';
import { CARD_CLASSES } from '@/ui/card';
import { ConfirmButton } from '@/ui/confirm-button';
import { EmptyState } from '@/ui/empty-state';
import { Item, ItemList } from '@/ui/item-list';
import { leaveFor } from '@/ui/leave-for';
import { LinkButton } from '@/ui/link-button';
import { Loaded } from '@/ui/loaded';
import { useRoleName } from '@/ui/roles/use-role-name';
import { Section } from '@/ui/section';

/** The header shows memberships too, and the server draws it. */
const reload = () => leaveFor(window.location.pathname, { replace: true });

export function AcceptInvitation({ token, name }: { token: string; name: string }): ReactNode {
  const t = useTranslations('organizations.join');
  const accept = () => api.organizations.accept.mutate({ invitation: token }).then(reload);
  const action = (
    <ActionButton variant="primary" act={accept}>
      {t('accept')}
    </ActionButton>
  );
  return <Section title={t('title', { name })} description={t('consequence')} actions={action} />;
}

export function OwnOrganizations(): ReactNode {
  const t = useTranslations('organizations.own');
  const query = trpc.organizations.mine.useQuery();
  return (
    <div className={CARD_CLASSES}>
      <Loaded query={query}>
        {({ memberships, offer }) =>
          memberships.length === 0 && !offer ? (
            <EmptyState icon="building" title={t('none')} description={t('noneHint')} />
          ) : (
            <ItemList>
              {memberships.map((membership) => (
                <MembershipItem key={membership.id} {...membership} />
              ))}
              {offer && <OfferItem {...offer} />}
            </ItemList>
          )
        }
      </Loaded>
    </div>
  );
}

function MembershipItem({ id, name, role, active, entry }: Own['memberships'][number]): ReactNode {
  const t = useTranslations('organizations');
  const roleName = useRoleName();
  const actions = (
    <>
      {entry === 'mustEnrol' && (
        <LinkButton href="/account" variant="secondary" size="sm">
          {t('own.enrol')}
        </LinkButton>
      )}
      {role === 'OWNER' && entry === 'entered' && (
        <LinkButton
          href={`/account/organizations/${id}`}
          aria-label={`${t('own.manage')}: ${name}`}
          variant="secondary"
          size="sm"
        >
          {t('own.manage')}
        </LinkButton>
      )}
      <ConfirmButton
        aria-label={`${t('own.leave')}: ${name}`}
        title={t('own.leaveQuestion', { name })}
        description={t('own.leaveWarning')}
        onConfirm={() => api.organizations.leave.mutate({ organizationId: id }).then(reload)}
      >
        {t('own.leave')}
      </ConfirmButton>
    </>
  );
  return (
    <Item
      icon="building"
      title={name}
      badge={active && <Badge tone="success">{t('own.active')}</Badge>}
      detail={entry === 'entered' ? roleName(role) : t(`entry.${entry}`, { name })}
      actions={actions}
    />
  );
}

function OfferItem({ id, name, step }: Offer): ReactNode {
  const t = useTranslations('organizations.offer');
  const changed = useChanged();

  async function take() {
    const { data } = await api.organizations.join.mutate({ organizationId: id });
    await (data.joined ? reload() : changed(t('wait')));
  }

  const action = step !== 'wait' && <ActionButton act={take}>{t(step)}</ActionButton>;
  return <Item icon="building" title={name} detail={t(step === 'wait' ? 'wait' : 'why')} actions={action} />;
}
