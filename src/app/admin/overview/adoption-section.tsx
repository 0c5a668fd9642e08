import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Loaded } from '@/ui/loaded';
import { Meter } from '@/ui/meter';
import { Section } from '@/ui/section';

export function AdoptionSection(): ReactNode {
  const t = useTranslations('admin');
  // It counts every account, which is too much to repeat each time the window gets the focus.
  const query = trpc.admin.overview.adoption.useQuery(undefined, { refetchOnWindowFocus: false });
  const people = query.data?.data.people;
  return (
    <Section
      title={t('overview.adoption.title')}
      description={people !== undefined && t('overview.adoption.description', { count: people })}
    >
      <Loaded query={query}>
        {(adoption) => (
          <div className="grid grid-cols-1 gap-x-10 gap-y-4 sm:grid-cols-2">
            <Meter label={t('overview.adoption.any')} value={adoption.withFactor} of={adoption.people} />
            {(['TOTP', 'PASSKEY', 'SMS'] as const).map((kind) => (
              <Meter key={kind} label={t(`factors.${kind}`)} value={adoption[kind]} of={adoption.people} />
            ))}
          </div>
        )}
      </Loaded>
    </Section>
  );
}
