import type { Metadata } from 'next';
import { getTranslations } from 'next-intl/server';
import type { ReactNode } from 'react';
import { MailRequest } from '../mail-request';
import { RecoveryShell } from '../recovery-shell';

/** The page speaks for no tenant. */
export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations('recovery'))('findPortal.title') };
}

export default function FindPortalPage(): ReactNode {
  return (
    <RecoveryShell>
      <MailRequest kind="findPortal" />
    </RecoveryShell>
  );
}
