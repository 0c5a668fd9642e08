'use client';

import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';

/** Every page downloads this one, so it does without the shells and their imports. */
export default function ErrorPage({ error }: { error: Error & { digest?: string } }): ReactNode {
  const t = useTranslations('common');
  return (
    <main className="mx-auto grid max-w-sm justify-items-center gap-3 px-4 pt-[20vh] text-center">
      <h1 className="font-semibold text-xl tracking-tight">{t('failed.title')}</h1>
      <p className="text-muted">{t('failed.description')}</p>
      <button type="button" className="link" onClick={() => window.location.reload()}>
        {t('tryAgain')}
      </button>
      {error.digest && (
        <p className="text-muted text-xs">{t('failed.reference', { digest: error.digest })}</p>
      )}
    </main>
  );
}
