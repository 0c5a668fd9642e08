'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useEffect, useState } from 'react';
import { useDescribeFailure } from './api/failure';
import { Button } from './button';

export interface ResendButtonProps {
  onResend(): Promise<unknown>;
  /** The wait after each sending, counted first from when the button appears. */
  seconds?: number;
}

export function ResendButton({ onResend, seconds = 30 }: ResendButtonProps): ReactNode {
  const t = useTranslations('common');
  const describe = useDescribeFailure();
  const [left, restart] = useCountdown(seconds);
  const [pending, setPending] = useState(false);
  const [outcome, setOutcome] = useState<{ message: string; failed?: boolean }>();

  async function resend() {
    setPending(true);
    setOutcome(undefined);
    try {
      await onResend();
      setOutcome({ message: t('resent') });
      restart(seconds);
    } catch (error) {
      const { message, retryAfterSeconds = 0 } = describe(error);
      setOutcome({ message, failed: true });
      restart(retryAfterSeconds);
    } finally {
      setPending(false);
    }
  }

  const clock = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, '0')}`;
  return (
    <div className="text-center">
      <Button variant="link" disabled={left > 0} pending={pending} onClick={resend} className="tabular-nums">
        {left > 0 ? t('resendIn', { time: clock }) : t('resend')}
      </Button>
      {/* Not a toast, which an open dialog would cover. */}
      <p aria-live="polite" className={outcome?.failed ? 'text-danger' : 'text-muted'}>
        {outcome?.message}
      </p>
    </div>
  );
}

/** Reads the clock at each tick, because timers stall while the person is away in their mail app. */
function useCountdown(initialSeconds: number): [number, (seconds: number) => void] {
  const [deadline, setDeadline] = useState(() => Date.now() + initialSeconds * 1000);
  const [left, setLeft] = useState(initialSeconds);

  useEffect(() => {
    const timer = setInterval(() => {
      const seconds = Math.max(0, Math.ceil((deadline - Date.now()) / 1000));
      setLeft(seconds);
      if (seconds === 0) clearInterval(timer);
    }, 250);
    return () => clearInterval(timer);
  }, [deadline]);

  function restart(seconds: number) {
    setDeadline(Date.now() + seconds * 1000);
    setLeft(seconds);
  }

  return [left, restart];
}
