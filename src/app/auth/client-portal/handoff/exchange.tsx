'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { FailureError, useDescribeFailure } from '@/ui/api/failure';
import { postJson } from '@/ui/api/json';
import { AuthHeading } from '@/ui/auth-heading';
import { LinkButton } from '@/ui/link-button';
import { Spinner } from '@/ui/spinner';
import { useToast } from '@/ui/toast';

export function Exchange({ wayBack }: { wayBack: string }): ReactNode {
  const t = useTranslations('portal.handoff');
  const toast = useToast();
  const describe = useDescribeFailure();
  const [problem, setProblem] = useState<string>();
  const started = useRef(false);

  useEffect(() => {
    // The token works once, and React runs effects twice in development.
    if (started.current) return;
    started.current = true;
    exchange(t('incomplete')).catch((error) => {
      setProblem(keepsCookies() ? describe(error).message : t('cookiesBlocked'));
      toast.error(t('toast'));
    });
  }, [t, toast, describe]);

  if (!problem) {
    return (
      <>
        <Spinner className="mx-auto size-7 text-link" />
        <AuthHeading title={t('waiting')} description={t('moment')} />
      </>
    );
  }
  return (
    <>
      <AuthHeading icon="alert" title={t('failed')} description={problem} />
      <LinkButton href={wayBack}>{t('wayBack')}</LinkButton>
    </>
  );
}

async function exchange(incomplete: string): Promise<void> {
  const { pathname, search } = window.location;
  const query = new URLSearchParams(search);
  window.history.replaceState(null, '', pathname);
  const ott = query.get('ott');
  if (!ott) throw new FailureError({ code: 'OTT_INVALID', message: incomplete });
  const body = { ott, returnPath: query.get('return') ?? undefined };
  const { redirectTo } = await postJson<{ redirectTo: string }>('/api/client-portal/domain-session', body);
  window.location.replace(redirectTo);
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
