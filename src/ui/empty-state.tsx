import type { ReactNode } from 'react';
import type { IconName } from './icon';
import { IconTile } from './icon-tile';

export interface EmptyStateProps {
  icon?: IconName;
  title: ReactNode;
  description?: ReactNode;
  action?: ReactNode;
}

export function EmptyState({ icon, title, description, action }: EmptyStateProps): ReactNode {
  return (
    <div className="grid justify-items-center gap-3 rounded-lg border border-line-strong border-dashed px-4 py-8 text-center">
      {icon && <IconTile name={icon} />}
      <div className="max-w-sm">
        <p className="font-medium">{title}</p>
        {description && <p className="mt-1 text-muted">{description}</p>}
      </div>
      {action}
    </div>
  );
}
