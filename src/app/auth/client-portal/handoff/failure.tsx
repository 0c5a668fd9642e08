'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useEffect, useState } from 'react';
import { AuthHeading } from '@/ui/auth-heading';
import { useToast } from '@/ui/toast';

export function Failure({ problem }: { problem: string }): ReactNode {
  const t = useTranslations('portal.handoff');
  const toast = useToast();
  const [cookiesBlocked, setCookiesBlocked] = useState(false);

  useEffect(() => {
    setCookiesBlocked(!keepsCookies());
    toast.error(t('toast'));
  }, [t, toast]);

  return (
    <AuthHeading
      icon="alert"
      title={t('failed')}
      description={cookiesBlocked ? t('cookiesBlocked') : problem}
    />
  );
}

/** `navigator.cookieEnabled` does not notice a block on one site. */
function keepsCookies(): boolean {
  try {
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing from older browsers
    document.cookie = 'portico.probe=1; Max-Age=5; SameSite=Lax';
    return document.cookie.includes('portico.probe=1');
  } catch {
    return false;
  }
}
