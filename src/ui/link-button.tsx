import type { ComponentProps, ReactNode } from 'react';
import { type ButtonLook, buttonClasses } from './button-style';
import { Icon } from './icon';

/** A plain anchor, so it can lead to another host, a redirecting route or a download. */
export function LinkButton(props: ComponentProps<'a'> & ButtonLook & { href: string }): ReactNode {
  const { variant, size, icon, fullWidth, className, children, ...rest } = props;
  return (
    <a {...rest} className={buttonClasses({ variant, size, fullWidth, className })}>
      {icon && <Icon name={icon} />}
      {children}
    </a>
  );
}
