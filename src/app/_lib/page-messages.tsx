import { NextIntlClientProvider } from 'next-intl';
import { getMessages } from 'next-intl/server';
import type { ReactNode } from 'react';
import type { Messages } from '@/messages/catalogs';

export interface PageMessagesProps {
  /** What the client components below read, besides `common`. Replaces an outer list. */
  areas?: (keyof Messages)[];
  children: ReactNode;
}

export async function PageMessages({ areas = [], children }: PageMessagesProps): Promise<ReactNode> {
  const all = await getMessages();
  const { network, required, invalid, atLeast, atMost, INTERNAL } = all.errors;
  const messages = {
    common: all.common,
    // The server words every other error.
    errors: { network, required, invalid, atLeast, atMost, INTERNAL },
    ...Object.fromEntries(areas.map((area) => [area, all[area]])),
  };
  return <NextIntlClientProvider messages={messages}>{children}</NextIntlClientProvider>;
}
