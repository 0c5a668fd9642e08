'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { EndpointSummary } from '@/features/webhooks/endpoints';
import { Alert } from '@/ui/alert';
import { trpc } from '@/ui/api/trpc';
import { Badge } from '@/ui/badge';
import { DateTime } from '@/ui/date-time';
import { EmptyState } from '@/ui/empty-state';
import { Loaded } from '@/ui/loaded';
import { Section } from '@/ui/section';
import { DeliveryLog } from './delivery-log';
import { EndpointActions } from './endpoint-actions';

const TONES = { active: 'success', paused: 'neutral', gone: 'danger', failing: 'danger' } as const;

export function EndpointList(): ReactNode {
  const t = useTranslations('developers.webhooks');
  const query = trpc.admin.webhooks.list.useQuery();
  return (
    <Loaded query={query}>
      {(endpoints) =>
        endpoints.length === 0 ? (
          <EmptyState icon="code" title={t('none')} description={t('noneHint')} />
        ) : (
          endpoints.map((endpoint) => <Endpoint key={endpoint.id} endpoint={endpoint} />)
        )
      }
    </Loaded>
  );
}

function Endpoint({ endpoint }: { endpoint: EndpointSummary }): ReactNode {
  const t = useTranslations('developers.webhooks');
  const { url, status, events, previousSecretExpiresAt: overlapEnd } = endpoint;
  return (
    <Section
      title={<span className="wrap-anywhere">{url}</span>}
      description={
        <>
          <Badge tone={TONES[status]}>{t(`status.${status}`)}</Badge> {events.join(', ') || t('allEvents')}
        </>
      }
    >
      {status !== 'active' && <Alert tone="warning">{t(`off.${status}`)}</Alert>}
      {overlapEnd && <Alert>{t.rich('overlap', { time: () => <DateTime value={overlapEnd} /> })}</Alert>}
      <EndpointActions endpoint={endpoint} />
      <DeliveryLog endpointId={endpoint.id} active={status === 'active'} />
    </Section>
  );
}
