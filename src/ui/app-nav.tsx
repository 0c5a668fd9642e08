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
  /** The heading that it shares with its neighbours. */
  group?: string;
}

function reveal(link: HTMLAnchorElement | null): void {
  const strip = link?.closest('nav')?.firstElementChild;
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
      className="max-lg:border-b max-lg:bg-surface lg:sticky lg:top-0 lg:max-h-dvh lg:overflow-y-auto lg:px-1 lg:py-8"
    >
      <div className="relative flex gap-4 max-lg:items-end max-lg:overflow-x-auto max-lg:px-3 max-lg:py-2 lg:flex-col">
        {groupsOf(items).map(({ heading, members }) => (
          <div key={members[0]?.href}>
            {heading && (
              // In the strip it stays in view for as long as its group does.
              <p
                aria-hidden="true"
                className="sticky left-0 w-fit px-3 pb-1 font-semibold text-muted text-xs"
              >
                {heading}
              </p>
            )}
            <ul aria-label={heading} className="flex gap-1 lg:flex-col lg:gap-0.5">
              {members.map((item) => (
                <NavLink key={item.href} item={item} isCurrent={item === current} />
              ))}
            </ul>
          </div>
        ))}
      </div>
    </nav>
  );
}

function groupsOf(items: NavItem[]): { heading?: string; members: NavItem[] }[] {
  const groups: ReturnType<typeof groupsOf> = [];
  for (const item of items) {
    const last = groups.at(-1);
    if (last && last.heading === item.group) last.members.push(item);
    else groups.push({ heading: item.group, members: [item] });
  }
  return groups;
}

function NavLink({ item, isCurrent }: { item: NavItem; isCurrent: boolean }): ReactNode {
  const anchor = {
    href: item.href,
    ...(isCurrent && { ref: reveal, 'aria-current': 'page' as const }),
    className:
      'group flex min-h-9 items-center gap-2.5 rounded-lg px-3 font-medium text-muted hover:text-ink aria-[current]:bg-ink/6 aria-[current]:text-ink max-lg:whitespace-nowrap',
    children: (
      <>
        {item.icon && <Icon name={item.icon} className="size-4 group-aria-[current]:text-link" />}
        {item.label}
      </>
    ),
  };
  return <li>{item.external ? <a {...anchor} /> : <Link {...anchor} prefetch={false} />}</li>;
}
