import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import type { InboxEntry } from '@/features/messaging/inbox';
import { CARD_CLASSES } from '@/ui/card';
import { DateTime } from '@/ui/date-time';
import { IconTile } from '@/ui/icon-tile';

export function Message({ message }: { message: InboxEntry }): ReactNode {
  const t = useTranslations('portal.inbox');
  const { channel, to, subject, text, createdAt } = message;
  return (
    <article className={CARD_CLASSES}>
      <div className="flex gap-3">
        <IconTile name={channel === 'sms' ? 'message' : 'mail'} />
        <div className="min-w-0">
          <h2 className="font-semibold">{subject ?? t('sms')}</h2>
          <p className="text-[0.8125rem] text-muted">
            {t('to', { to })} · <DateTime value={createdAt} format="relative" />
          </p>
        </div>
      </div>
      <p className="wrap-anywhere mt-4 whitespace-pre-wrap">{withLinks(text.trim())}</p>
    </article>
  );
}

function withLinks(text: string): ReactNode[] {
  return text.split(/(https?:\/\/\S+)/).map((part, index) =>
    index % 2 ? (
      <a key={index} href={part} className="link">
        {part}
      </a>
    ) : (
      part
    ),
  );
}
