import { notFound } from 'next/navigation';
import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { titled } from '@/app/_lib/page-title';
import { pageRequest } from '@/app/_lib/request';
import { readInbox } from '@/features/messaging/inbox';
import { EmptyState } from '@/ui/empty-state';
import { LinkButton } from '@/ui/link-button';
import { PageHeader } from '@/ui/page-header';
import { AutoRefresh } from './auto-refresh';
import { Message } from './message';

export const generateMetadata = titled('portal.inbox.title');

export default async function InboxPage(): Promise<ReactNode> {
  const { services, visitor } = await pageRequest();
  if (!services.config.local || !visitor.onCanonicalHost) notFound();
  const [messages, t] = await Promise.all([readInbox(services), getTranslations()]);
  return (
    <main className="mx-auto grid max-w-3xl grid-cols-1 gap-4 px-4 py-10">
      <PageHeader
        title={t('portal.inbox.title')}
        description={t('portal.inbox.description')}
        actions={
          <LinkButton href="/" variant="secondary" size="sm">
            {t('common.goHome')}
          </LinkButton>
        }
      />
      {messages.length === 0 && (
        <EmptyState icon="mail" title={t('portal.inbox.empty')} description={t('portal.inbox.emptyHint')} />
      )}
      {messages.map((message) => (
        <Message key={message.id} message={message} />
      ))}
      <AutoRefresh />
    </main>
  );
}
