import type { ReactNode } from 'react';
import type { IconName } from './icon';
import { IconTile } from './icon-tile';

export function ItemList({ children }: { children: ReactNode }): ReactNode {
  return <ul className="divide-y">{children}</ul>;
}

export interface ItemProps {
  /** Without one, the item reads as part of the one above. */
  icon?: IconName;
  title: ReactNode;
  badge?: ReactNode;
  detail?: ReactNode;
  actions?: ReactNode;
}

export function Item({ icon, title, badge, detail, actions }: ItemProps): ReactNode {
  return (
    <li className="flex items-start gap-3 py-3.5 first:pt-0 last:pb-0">
      {icon ? <IconTile name={icon} /> : <span className="w-10 shrink-0" />}
      <div className="flex min-h-10 min-w-0 flex-1 flex-wrap items-center gap-x-4 gap-y-2">
        <div className="min-w-0 flex-1 basis-48">
          <div className="flex flex-wrap items-center gap-x-2">
            <span className="wrap-anywhere font-medium">{title}</span>
            {badge}
          </div>
          {detail && <div className="mt-0.5 text-[0.8125rem] text-muted">{detail}</div>}
        </div>
        {actions && <div className="flex flex-wrap gap-2">{actions}</div>}
      </div>
    </li>
  );
}
