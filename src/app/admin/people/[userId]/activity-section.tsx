import Link from 'next/link';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { trpc } from '@/ui/api/trpc';
import { Loaded } from '@/ui/loaded';
import { Section } from '@/ui/section';
import { EventTable } from '../../audit/event-table';

export function ActivitySection({ userId }: { userId: string }): ReactNode {
  const t = useTranslations('admin.person.activity');
  const query = trpc.admin.audit.list.useQuery({ person: userId, limit: 8 });
  const all = (
    <Link href={`/admin/audit?person=${userId}`} prefetch={false} className="link">
      {t('all')}
    </Link>
  );
  return (
    <Section title={t('title')} actions={all}>
      <Loaded query={query}>{({ items }) => <EventTable events={items} ofOnePerson />}</Loaded>
    </Section>
  );
}
