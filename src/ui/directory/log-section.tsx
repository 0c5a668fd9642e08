'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { DirectoryEvent } from '@/journeys/directory/log';
import type { Messages } from '@/messages/catalogs';
import { DateTime } from '../date-time';
import { EmptyState } from '../empty-state';
import { Item, ItemList } from '../item-list';
import { Loaded } from '../loaded';
import { type Managed, proceduresOf } from '../organizations/managed';
import { Pager } from '../pager';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';

type Action = keyof Messages['account']['activity']['actions'];
type Problem = keyof Messages['organizations']['directory']['errors'];

export function LogSection({ managed }: { managed: Managed }): ReactNode {
  const t = useTranslations('organizations.directory.log');
  const [trail, setTrail] = useState<string[]>([]);
  const { organizationId } = managed;
  const query = proceduresOf(managed).queries.directoryLog.useQuery({ organizationId, cursor: trail.at(-1) });
  return (
    <Section title={t('title')} description={t('description')}>
      <Loaded query={query}>
        {({ items, nextCursor }) =>
          items.length === 0 ? (
            <EmptyState icon="activity" title={t('none')} />
          ) : (
            <>
              <ItemList>
                {items.map((event) => (
                  <EventItem key={event.id} event={event} />
                ))}
              </ItemList>
              <Pager trail={trail} next={nextCursor} onChange={setTrail} />
            </>
          )
        }
      </Loaded>
    </Section>
  );
}

function EventItem({ event }: { event: DirectoryEvent }): ReactNode {
  const t = useTranslations('organizations.directory');
  const actionName = useTranslations('account.activity.actions');
  const roleName = useRoleName();
  const { action, timestamp, subject, problem, managed, role, added, removed, unknown } = event;
  const parts = [
    subject,
    role && roleName(role),
    managed === false && t('log.notManaged'),
    (added || removed) && t('log.members', { added: added ?? 0, removed: removed ?? 0 }),
    unknown && t('log.unknown', { unknown }),
    problem && t(`errors.${problem as Problem}`),
  ];
  return (
    <Item
      icon={problem ? 'alert' : 'activity'}
      title={actionName(action as Action)}
      detail={
        <span className="wrap-anywhere">
          <DateTime value={timestamp} />
          {parts.map((part) => (part ? ` · ${part}` : '')).join('')}
        </span>
      }
    />
  );
}
