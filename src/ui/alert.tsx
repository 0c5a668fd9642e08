import type { ReactNode } from 'react';
import { cx } from './cx';
import { Icon } from './icon';
import { TONE_CLASSES, type Tone } from './tones';

const ICONS = {
  neutral: 'info',
  info: 'info',
  success: 'checkCircle',
  warning: 'alert',
  danger: 'alert',
} as const;

export interface AlertProps {
  tone?: Tone;
  title?: ReactNode;
  action?: ReactNode;
  className?: string;
  children?: ReactNode;
}

export function Alert({ tone = 'info', title, action, className, children }: AlertProps): ReactNode {
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={cx(
        'flex gap-2.5 rounded-lg border border-current/15 p-3 text-left',
        TONE_CLASSES[tone],
        className,
      )}
    >
      <Icon name={ICONS[tone]} className="mt-0.5 size-4" />
      <div className="grid min-w-0 flex-1 grid-cols-1 gap-1">
        {title && <p className="font-semibold">{title}</p>}
        {children && <div>{children}</div>}
        {action && <div className="mt-1.5">{action}</div>}
      </div>
    </div>
  );
}
