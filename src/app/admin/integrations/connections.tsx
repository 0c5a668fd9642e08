'use client';

import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Loaded } from '@/ui/loaded';
import { SalesforceSection } from './salesforce-section';
import { WhmcsSection } from './whmcs-section';

export function Connections(): ReactNode {
  const query = trpc.admin.integrations.get.useQuery();
  return (
    <Loaded query={query}>
      {({ whmcs, salesforce, salesforceDefaults }) => (
        <>
          <WhmcsSection saved={whmcs} />
          <SalesforceSection saved={salesforce} defaults={salesforceDefaults} />
        </>
      )}
    </Loaded>
  );
}
