'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { Arrived, AttemptSummary } from '@/features/connections/attempts';
import { Alert } from '../alert';
import { DateTime } from '../date-time';
import { DescriptionList } from '../description-list';
import { EmptyState } from '../empty-state';
import { Item, ItemList } from '../item-list';
import { LinkButton } from '../link-button';
import { Loaded } from '../loaded';
import { useRoleName } from '../roles/use-role-name';
import { Section } from '../section';
import { type Kept, proceduresOf } from './keeping';

const useAttempts = ({ as, connection }: Kept) =>
  proceduresOf(as).queries.attempts.useQuery({ connectionId: connection.id });

export function TestSection(kept: Kept): ReactNode {
  const t = useTranslations('connections');
  const { missing, startUrl, organizationId } = kept.connection;
  const latest = useAttempts(kept).data?.data.attempts.find(({ during }) => during === 'test');
  const actions = missing.length === 0 && (
    <LinkButton variant="secondary" href={`${startUrl}?test=1`}>
      {t('test.run')}
    </LinkButton>
  );
  return (
    <Section
      id="test"
      title={t('test.title')}
      description={t(missing.length ? 'test.notYet' : 'test.description')}
      actions={actions}
    >
      {latest && (
        <div className="grid grid-cols-1 gap-4">
          <Alert
            tone={latest.problem ? 'danger' : 'success'}
            title={t(latest.problem ? 'test.failed' : 'test.passed')}
          >
            {latest.problem && <p>{t(`problems.${latest.problem}`)}</p>}
            <Particulars {...latest} />
          </Alert>
          {latest.arrived && <WhatArrived {...latest.arrived} withGroups={organizationId !== null} />}
        </div>
      )}
    </Section>
  );
}

function WhatArrived({ withGroups, ...arrived }: Arrived & { withGroups: boolean }): ReactNode {
  const t = useTranslations('connections.test');
  const roleName = useRoleName();
  const role = arrived.role && roleName(arrived.role);
  const row = (term: 'subject' | 'email' | 'name' | 'groups' | 'role', value: string | undefined) => ({
    term: t(term),
    value: <span className={value ? 'wrap-anywhere' : 'text-muted'}>{value || t('notSent')}</span>,
  });
  return (
    <>
      <DescriptionList
        items={[
          row('subject', arrived.subject),
          row('email', arrived.email),
          row('name', arrived.name),
          ...(withGroups ? [row('groups', arrived.groups?.join(', ')), row('role', role)] : []),
        ]}
      />
      <details>
        <summary className="link w-fit cursor-pointer">{t('everything')}</summary>
        <ul className="wrap-anywhere mt-3 grid grid-cols-1 gap-1 font-mono text-[0.8125rem]">
          {Object.entries(arrived.attributes).map(([name, values]) => (
            <li key={name}>
              <span className="text-muted">{name}:</span> {values.join(', ')}
            </li>
          ))}
        </ul>
      </details>
    </>
  );
}

export function FailuresSection(kept: Kept): ReactNode {
  const t = useTranslations('connections');
  return (
    <Section id="failures" title={t('failures.title')}>
      <Loaded query={useAttempts(kept)} rows={1}>
        {({ attempts }) => {
          const failures = attempts.filter(({ during }) => during !== 'test');
          if (failures.length === 0) return <EmptyState title={t('failures.none')} />;
          return (
            <ItemList>
              {failures.map((failure) => (
                <Item
                  key={failure.id}
                  icon="alert"
                  title={t(failure.during === 'refresh' ? 'failures.refresh' : 'failures.signIn')}
                  detail={
                    <>
                      <p className="text-ink">{failure.problem && t(`problems.${failure.problem}`)}</p>
                      <Particulars {...failure} />
                    </>
                  }
                />
              ))}
            </ItemList>
          );
        }}
      </Loaded>
    </Section>
  );
}

function Particulars({ createdAt, email, detail }: AttemptSummary): ReactNode {
  return (
    <p className="wrap-anywhere">
      <DateTime value={createdAt} />
      {email && ` · ${email}`}
      {detail && <code className="block font-mono text-[0.8125rem]">{detail}</code>}
    </p>
  );
}
