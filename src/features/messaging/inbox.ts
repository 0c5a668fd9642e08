import { ago, DAY } from '@/platform/clock';
import { deleteExpired } from '@/platform/db/batches';
import { AppError } from '@/platform/errors';
import type { Services } from '@/platform/services';

export interface InboxContent {
  channel: 'mail' | 'sms';
  to: string;
  subject?: string;
  text: string;
  html?: string;
}

export type InboxEntry = InboxContent & { id: string; createdAt: Date };

export async function keepInInbox({ db, cipher, clock }: Services, content: InboxContent): Promise<void> {
  await db.inboxMessage.create({
    data: { contentEncrypted: cipher.encrypt(JSON.stringify(content)), createdAt: clock.now() },
  });
}

/** The newest fifty messages. Only local mode has an inbox. */
export async function readInbox({ db, cipher, config }: Services): Promise<InboxEntry[]> {
  if (!config.local) throw new AppError('NOT_FOUND');
  const rows = await db.inboxMessage.findMany({ orderBy: { createdAt: 'desc' }, take: 50 });
  return rows.map(({ id, createdAt, contentEncrypted }) => ({
    ...(JSON.parse(cipher.decrypt(contentEncrypted)) as InboxContent),
    id,
    createdAt,
  }));
}

export function pruneInbox(services: Services): Promise<number> {
  return deleteExpired(services, 'inbox_messages', ago(services.clock, DAY), 'created_at');
}
