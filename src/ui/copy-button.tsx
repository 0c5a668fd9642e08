'use client';

import { useTranslations } from 'next-intl';
import { type ReactNode, useEffect, useState } from 'react';
import { Button, type ButtonProps } from './button';

export interface CopyButtonProps extends Omit<ButtonProps, 'value' | 'children'> {
  value: string;
  label?: string;
  iconOnly?: boolean;
}

export function CopyButton({ value, label, iconOnly, ...button }: CopyButtonProps): ReactNode {
  const t = useTranslations('common');
  const [outcome, setOutcome] = useState<'copied' | 'copyFailed'>();

  useEffect(() => {
    if (!outcome) return;
    const timer = setTimeout(() => setOutcome(undefined), 2000);
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy() {
    try {
      await navigator.clipboard.writeText(value);
      setOutcome('copied');
    } catch {
      setOutcome('copyFailed');
    }
  }

  const icon = ({ copied: 'check', copyFailed: 'alert', idle: 'copy' } as const)[outcome ?? 'idle'];
  return (
    <Button variant={iconOnly ? 'ghost' : 'secondary'} size="sm" {...button} icon={icon} onClick={copy}>
      <span aria-live="polite" className={iconOnly ? 'sr-only' : undefined}>
        {outcome ? t(outcome) : (label ?? t('copy'))}
      </span>
    </Button>
  );
}
