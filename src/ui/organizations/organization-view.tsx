'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { ConnectionsSection } from '../connections/connections-section';
import { LinkButton } from '../link-button';
import { Loaded } from '../loaded';
import { PageHeader } from '../page-header';
import { Section } from '../section';
import { DomainsSection } from './domains-section';
import { InvitationsSection, RequestsSection } from './invitations-section';
import { LogSection } from './log-section';
import { type Managed, pathOf, proceduresOf } from './managed';
import { MembersSection } from './members-section';
import { PolicySection } from './policy-section';

/** The same page for an owner and, with more sections as `children`, for a tenant's admin. */
export function OrganizationView({ children, ...managed }: Managed & { children?: ReactNode }): ReactNode {
  const t = useTranslations('organizations');
  const query = proceduresOf(managed).queries.overview.useQuery({ organizationId: managed.organizationId });
  return (
    <>
      <PageHeader title={<span className="wrap-anywhere">{query.data?.data.name ?? t('one')}</span>} />
      <div className="grid max-w-4xl grid-cols-1 gap-6">
        <Loaded query={query}>
          {(overview) => (
            <>
              <RequestsSection managed={managed} overview={overview} />
              <MembersSection managed={managed} overview={overview} />
              <InvitationsSection managed={managed} overview={overview} />
              <DomainsSection managed={managed} overview={overview} />
              <ConnectionsSection {...managed} />
              <PolicySection managed={managed} overview={overview} />
              <DirectoryLink managed={managed} />
              <LogSection managed={managed} />
              {children}
            </>
          )}
        </Loaded>
      </div>
    </>
  );
}

function DirectoryLink({ managed }: { managed: Managed }): ReactNode {
  const t = useTranslations('organizations.directory');
  const actions = (
    <LinkButton variant="secondary" icon="refresh" href={`${pathOf(managed)}/directory`}>
      {t('open')}
    </LinkButton>
  );
  return <Section title={t('title')} description={t('description')} actions={actions} />;
}
