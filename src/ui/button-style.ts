import { cx } from './cx';
import type { IconName } from './icon';

const VARIANTS = {
  primary: 'border-black/10 bg-brand text-on-brand shadow-card hover:shadow-md hover:shadow-brand/30',
  secondary: 'border-line-strong bg-surface text-ink shadow-card hover:bg-subtle',
  ghost: 'border-transparent text-muted hover:bg-subtle hover:text-ink',
  danger: 'border-black/10 bg-red-700 text-white shadow-card hover:bg-red-800',
  dangerOutline: 'border-line-strong bg-surface text-danger shadow-card hover:bg-danger-soft',
};

const SIZES = { sm: 'min-h-8 px-2.5 py-1 text-[0.8125rem]', md: 'min-h-10 px-4 py-1.5 text-sm' };

export interface ButtonLook {
  variant?: keyof typeof VARIANTS | 'link';
  size?: keyof typeof SIZES;
  icon?: IconName;
  fullWidth?: boolean;
  className?: string;
}

export function buttonClasses({
  variant = 'primary',
  size = 'md',
  fullWidth,
  className,
}: ButtonLook): string {
  return cx(
    'relative inline-flex max-w-full shrink-0 items-center justify-center gap-2 text-center',
    variant === 'link'
      ? 'link min-h-6'
      : cx('rounded-lg border font-medium transition-shadow', VARIANTS[variant], SIZES[size]),
    fullWidth && 'w-full',
    className,
  );
}
