import type { ReactNode } from 'react';
import { PageMessages, type PageMessagesProps } from '@/app/_lib/page-messages';
import { requireAdminSession } from '@/app/_lib/request';

/** Wraps every console page. The layout is not run again on navigation, so its check does not cover them. */
export async function AdminPage({ areas, children }: PageMessagesProps): Promise<ReactNode> {
  await requireAdminSession();
  return <PageMessages areas={areas}>{children}</PageMessages>;
}
