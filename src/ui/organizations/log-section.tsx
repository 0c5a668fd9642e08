'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useState } from 'react';
import type { Messages } from '@/messages/catalogs';
import { DateTime } from '../date-time';
import { Item, ItemList } from '../item-list';
import { Loaded } from '../loaded';
import { Pager } from '../pager';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';
import { type Managed, proceduresOf } from './managed';

type Action = keyof Messages['account']['activity']['actions'];

export function LogSection({ managed }: { managed: Managed }): ReactNode {
  const t = useTranslations();
  const roleName = useRoleName();
  const [trail, setTrail] = useState<string[]>([]);
  const query = proceduresOf(managed).queries.log.useQuery({
    organizationId: managed.organizationId,
    cursor: trail.at(-1),
    limit: 10,
  });
  return (
    <Section title={t('organizations.log.title')} description={t('organizations.log.description')}>
      <Loaded query={query}>
        {({ items, nextCursor }) => (
          <>
            <ItemList>
              {items.map(({ id, action, timestamp, person, actor, subject }) => (
                <Item
                  key={id}
                  icon="activity"
                  title={t(`account.activity.actions.${action as Action}`)}
                  detail={
                    <span className="wrap-anywhere">
                      <DateTime value={timestamp} />
                      {[person, subject && roleName(subject), actor && t('organizations.log.by', { actor })]
                        .map((part) => (part ? ` · ${part}` : ''))
                        .join('')}
                    </span>
                  }
                />
              ))}
            </ItemList>
            <Pager trail={trail} next={nextCursor} onChange={setTrail} />
          </>
        )}
      </Loaded>
    </Section>
  );
}
