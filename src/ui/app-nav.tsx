'use client';

import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { useTranslations } from 'next-intl';
import type { ReactNode } from 'react';
import { Icon, type IconName } from './icon';

export interface NavItem {
  href: string;
  label: string;
  icon?: IconName;
  /** Loads a whole page, as a link must that may be redirected to another host. */
  external?: boolean;
}

function reveal(link: HTMLAnchorElement | null): void {
  const strip = link?.closest('ul');
  if (link && strip) strip.scrollLeft = link.offsetLeft - (strip.clientWidth - link.clientWidth) / 2;
}

/** A sidebar, or on narrow screens a strip that scrolls sideways. */
export function AppNav({ items }: { items: NavItem[] }): ReactNode {
  const t = useTranslations('common');
  const pathname = usePathname();
  const [current] = items
    .filter(({ href }) => `${pathname}/`.startsWith(`${href}/`))
    .sort((one, other) => other.href.length - one.href.length);

  return (
    <nav
      aria-label={t('navigation')}
      className="max-lg:border-b max-lg:bg-surface lg:sticky lg:top-0 lg:py-8"
    >
      <ul className="relative flex gap-1 max-lg:overflow-x-auto max-lg:px-3 max-lg:py-2 lg:flex-col">
        {items.map((item) => {
          const anchor = {
            href: item.href,
            ...(item === current && { ref: reveal, 'aria-current': 'page' as const }),
            className:
              'group flex min-h-9 items-center gap-2.5 rounded-lg px-3 font-medium text-muted hover:text-ink aria-[current]:bg-ink/6 aria-[current]:text-ink max-lg:whitespace-nowrap',
            children: (
              <>
                {item.icon && <Icon name={item.icon} className="size-4 group-aria-[current]:text-link" />}
                {item.label}
              </>
            ),
          };
          return (
            <li key={item.href}>
              {item.external ? <a {...anchor} /> : <Link {...anchor} prefetch={false} />}
            </li>
          );
        })}
      </ul>
    </nav>
  );
}
