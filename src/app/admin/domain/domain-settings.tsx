'use client';

import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Loaded } from '@/ui/loaded';
import { AddDomain } from './add-domain';
import { HandoffsSection } from './handoffs-section';
import { RecordsSection } from './records-section';
import { StatusSection } from './status-section';

const REFRESH_MS = 30_000;

export function DomainSettings(): ReactNode {
  const query = trpc.portalDomain.get.useQuery(undefined, { refetchInterval: REFRESH_MS });
  return (
    <Loaded query={query}>
      {(domain) => (
        <>
          {domain && <StatusSection domain={domain} />}
          {(!domain || domain.status === 'disabled') && <AddDomain />}
          {domain?.needsDns && domain.records.length > 0 && <RecordsSection domain={domain} />}
          {domain && domain.status !== 'pending_dns' && <HandoffsSection />}
        </>
      )}
    </Loaded>
  );
}
