'use client';

import { useTranslations } from 'next-intl';
import { createContext, type ReactNode, use, useCallback, useEffect, useMemo, useState } from 'react';
import { Icon } from './icon';

export interface Toasts {
  success(message: string): void;
  error(message: string): void;
}

interface Notice {
  kind: keyof Toasts;
  message: string;
}

const VISIBLE_MS = { success: 5000, error: 10_000 };
const MAX_VISIBLE = 3;

const ToastContext = createContext<Toasts | undefined>(undefined);

export function useToast(): Toasts {
  const toasts = use(ToastContext);
  if (!toasts) throw new Error('useToast needs a ToastProvider above it');
  return toasts;
}

export function ToastProvider({ children }: { children: ReactNode }): ReactNode {
  const [notices, setNotices] = useState<Notice[]>([]);
  const dismiss = useCallback((gone: Notice) => setNotices((all) => all.filter((one) => one !== gone)), []);
  const toasts = useMemo(() => {
    const show = (kind: Notice['kind']) => (message: string) =>
      setNotices((all) =>
        [...all.filter((one) => one.message !== message), { kind, message }].slice(-MAX_VISIBLE),
      );
    return { success: show('success'), error: show('error') };
  }, []);

  return (
    <ToastContext value={toasts}>
      {children}
      <div
        role="log"
        aria-live="polite"
        className="pointer-events-none fixed inset-x-3 bottom-4 z-50 flex flex-col items-center gap-2"
      >
        {notices.map((notice) => (
          <Toast key={notice.message} notice={notice} dismiss={dismiss} />
        ))}
      </div>
    </ToastContext>
  );
}

function Toast({ notice, dismiss }: { notice: Notice; dismiss(notice: Notice): void }): ReactNode {
  const t = useTranslations('common');
  const failed = notice.kind === 'error';

  useEffect(() => {
    const timer = setTimeout(() => dismiss(notice), VISIBLE_MS[notice.kind]);
    return () => clearTimeout(timer);
  }, [notice, dismiss]);

  return (
    <div className="flex max-w-md items-center gap-2.5 rounded-xl border bg-surface py-2 pr-2 pl-3.5 shadow-raised motion-safe:animate-rise">
      <Icon
        name={failed ? 'alert' : 'checkCircle'}
        className={failed ? 'size-5 text-danger' : 'size-5 text-success'}
      />
      <p className="min-w-0 font-medium">{notice.message}</p>
      <button
        type="button"
        aria-label={t('dismiss')}
        onClick={() => dismiss(notice)}
        className="pointer-events-auto grid size-7 shrink-0 place-items-center rounded-md text-muted hover:bg-subtle"
      >
        <Icon name="close" />
      </button>
    </div>
  );
}
